// COMBINE archives: a zip file with a manifest.
import { FormatError } from "#base/errors";
import { attribute, childElements, decodeXml, escapeXml, parseXml } from "../xml";
import { bytesOf, openZip, packZip } from "../zip";
import type { ModelFormat } from "./reading";

const SPECIFICATIONS = "http://identifiers.org/combine.specifications/";
const MANIFEST = "manifest.xml";

export interface Member {
  name: string;
  bytes: Buffer;
  /** As the manifest labels it, rightly or not. */
  format?: string;
  master?: boolean;
}

export const formatUri = (format: ModelFormat | "omex" | "omex-manifest") =>
  SPECIFICATIONS + format.toLowerCase();

export const mediaTypeUri = (type: string) => `http://purl.org/NET/mediatypes/${type}`;

function readManifest(bytes: Buffer) {
  try {
    return childElements(parseXml(decodeXml(bytes)), "content").map((content) => ({
      name: (attribute(content, "location") ?? "").replace(/^\.?\//, ""),
      format: attribute(content, "format"),
      master: /^(true|1)$/i.test(attribute(content, "master") ?? ""),
    }));
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`${MANIFEST}: ${error.message}`) : error;
  }
}

export async function readArchive(bytes: Buffer, limit: number): Promise<Member[]> {
  const entries = await openZip(bytes, limit);
  const manifest = entries.find(({ name }) => name === MANIFEST);
  if (!manifest)
    throw new FormatError(
      `This zip file has no ${MANIFEST}, so it is not a COMBINE archive. Upload the model file itself`,
    );
  const labels = new Map(readManifest(await bytesOf(manifest)).map((label) => [label.name, label]));
  const members: Member[] = [];
  for (const entry of entries.filter((each) => each !== manifest))
    members.push({ ...labels.get(entry.name), name: entry.name, bytes: await bytesOf(entry) });
  return members;
}

export function packArchive(members: Member[]): AsyncGenerator<Uint8Array> {
  const lines = [{ name: ".", format: formatUri("omex"), master: false }, ...members].map(
    ({ name, format = mediaTypeUri("application/octet-stream"), master }) =>
      `  <content location="${escapeXml(name === "." ? name : `./${name}`)}" format="${escapeXml(format)}"${master ? ' master="true"' : ""}/>\n`,
  );
  const manifest = `<?xml version="1.0" encoding="UTF-8"?>\n<omexManifest xmlns="${formatUri("omex-manifest")}">\n${lines.join("")}</omexManifest>\n`;
  return packZip([
    [MANIFEST, [manifest]],
    ...members.map(({ name, bytes }): [string, Buffer[]] => [name, [bytes]]),
  ]);
}
