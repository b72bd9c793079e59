// Images, sound and video, told by content. All but SVG are kept byte for byte.
import sharp from "sharp";
import { FormatError } from "#base/errors";
import { cleanImage, MOST_PIXELS } from "./images";

const THUMBNAIL_PIXELS = 480;

/** By the first bytes, in hexadecimal. */
const MARKS: [mark: RegExp, type: string][] = [
  [/^ffd8ff/, "image/jpeg"],
  [/^89504e470d0a1a0a/, "image/png"],
  [/^47494638/, "image/gif"],
  [/^(49492a00|4d4d002a)/, "image/tiff"],
  [/^52494646.{8}57415645/, "audio/wav"],
  [/^(494433|fff[23ab]|ffe[23])/, "audio/mpeg"],
  [/^4f676753.*7468656f7261/, "video/ogg"],
  [/^4f676753/, "audio/ogg"],
  [/^.{8}66747970(?!6865|6d6966|617669)/, "video/mp4"],
  [/^1a45dfa3/, "video/webm"],
];

async function measured(bytes: Buffer) {
  try {
    const image = sharp(bytes, { limitInputPixels: MOST_PIXELS });
    const { width, height } = (await image.metadata()).autoOrient;
    const small = image
      .autoOrient()
      .resize(THUMBNAIL_PIXELS, THUMBNAIL_PIXELS, { fit: "inside", withoutEnlargement: true });
    return { width, height, thumbnail: await small.webp().toBuffer() };
  } catch {
    throw new FormatError(
      `The image is damaged, or has more than ${MOST_PIXELS / 1e6} million pixels`,
    );
  }
}

export async function readMedia(
  bytes: Buffer,
): Promise<{ bytes: Buffer; type: string; width?: number; height?: number; thumbnail?: Buffer }> {
  const head = bytes.subarray(0, 128).toString("hex");
  const [, type] = MARKS.find(([mark]) => mark.test(head)) ?? [];
  if (type) return { bytes, type, ...(type.startsWith("image/") && (await measured(bytes))) };
  if (!bytes.subarray(0, 4096).includes("<svg"))
    throw new FormatError("The file must be JPEG, PNG, GIF, TIFF, SVG, MP3, Ogg, WAV, MP4 or WebM");
  const drawing = await cleanImage(bytes);
  return { bytes: drawing.bytes, type: drawing.type };
}
