import { asText, valuesAt } from "#base/json";
import { loadReading } from "#core/files/intake";
import type { FileKind } from "#core/files/kinds";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { readMedia } from "#formats/media";
import { MEDIA_FILE } from "./shapes/records";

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
  { properties }: Version,
): Promise<Buffer | undefined> {
  const reading = await loadReading(
    site,
    MEDIA_FILE,
    asText(valuesAt(properties, "file.sha256")[0]),
  );
  return reading && Buffer.from(asText(reading.thumbnail), "base64");
}
