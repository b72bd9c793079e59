import sharp from "sharp";
import { FormatError } from "#base/errors";
import { apart } from "./apart/readers";
import type { readSvg } from "./svg";

export const MOST_PIXELS = 50_000_000;

export interface CleanImage {
  bytes: Buffer;
  type: string;
  extension: string;
  width?: number;
  height?: number;
}

export const startsWith = (bytes: Buffer, hex: string) =>
  bytes.subarray(0, hex.length / 2).toString("hex") === hex;

export const PNG = "89504e470d0a1a0a";
export const JPEG = "ffd8ff";

/** Decoding and encoding again keeps the pixels alone. A photo is first turned the way its camera noted. */
async function reencode(original: Buffer, format: "png" | "jpeg"): Promise<CleanImage> {
  try {
    const image = sharp(original, { limitInputPixels: MOST_PIXELS }).autoOrient();
    const { data, info } = await (format === "png"
      ? image.png()
      : image.jpeg({ quality: 92 })
    ).toBuffer({ resolveWithObject: true });
    return {
      bytes: data,
      type: `image/${format}`,
      extension: format === "png" ? "png" : "jpg",
      width: info.width,
      height: info.height,
    };
  } catch (error) {
    throw new FormatError(
      /pixel limit/.test(String(error))
        ? `The image has more than ${MOST_PIXELS / 1e6} million pixels`
        : "The image is damaged or cut short",
    );
  }
}

const readSvgApart = apart<typeof readSvg>("#formats/svg", "readSvg");

/** Takes PNG, JPEG and SVG, told by content, and returns them without metadata or script. */
export async function cleanImage(bytes: Buffer): Promise<CleanImage> {
  if (startsWith(bytes, PNG)) return reencode(bytes, "png");
  if (startsWith(bytes, JPEG)) return reencode(bytes, "jpeg");
  return { ...(await readSvgApart(bytes)), type: "image/svg+xml", extension: "svg" };
}
