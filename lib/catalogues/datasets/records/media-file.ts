import { asText } from "#base/json";
import { loadReading } from "#core/files/intake";
import type { FileKind } from "#core/files/kinds";
import type { Site } from "#core/site";
import type { VersionOf } from "#core/types/values";
import { readMedia } from "#formats/media";
import { MEDIA_FILE } from "../shapes/records";

export const mediaFile: FileKind = {
  name: MEDIA_FILE,
  limit: ({ limits }) => limits.mediaBytes,
  async inspect(_site, { bytes, download }) {
    const { thumbnail, ...media } = await readMedia(bytes);
    return {
      ...media,
      download: download || "media",
      reading: thumbnail && { thumbnail: thumbnail.toString("base64") },
    };
  },
};

/** As WebP. Only an image made of pixels has one. */
export async function thumbnailOf(
  site: Site,
  { properties }: VersionOf<"Media">,
): Promise<Buffer | undefined> {
  const reading = await loadReading(site, MEDIA_FILE, properties.file?.sha256 ?? "");
  return reading && Buffer.from(asText(reading.thumbnail), "base64");
}
