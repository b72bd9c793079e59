// Feeds the readers small files that stand for gigabytes, and prints what came of each.
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { FormatError } from "#base/errors";
import { unpack } from "#formats/compression";
import { parseJsonText } from "#formats/json";
import { readWorkbook } from "#formats/tables/workbook";
import { parseXml } from "#formats/xml";
import { openZip } from "#formats/zip";

const LIMIT = 20_000_000;
const zeros = Buffer.alloc(10_000_000);

/** Its directory claims nearly 4 GB for the one entry. */
function zipBomb(name) {
  const archive = Buffer.from(zipSync({ [name]: zeros, "xl/workbook.xml": zeros.subarray(0, 1) }));
  archive.writeUInt32LE(0xffff_fff0, archive.indexOf("PK\x01\x02") + 24);
  return archive;
}

const entities = Array.from(
  { length: 9 },
  (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
);

const BOMBS = {
  gzip: () => unpack(Buffer.concat(Array(400).fill(gzipSync(zeros))), LIMIT),
  zip: () => openZip(zipBomb("a.txt"), LIMIT),
  xlsx: () => readWorkbook(zipBomb("xl/sharedStrings.xml")),
  entities: () => parseXml(`<!DOCTYPE a [<!ENTITY e0 "ha">${entities.join("")}]><a>&e9;</a>`),
  XML: () => parseXml("<a>".repeat(1_000_000) + "</a>".repeat(1_000_000)),
  JSON: () => parseJsonText("[".repeat(1_000_000) + "]".repeat(1_000_000), 32),
};

const outcomes = {};
for (const [name, read] of Object.entries(BOMBS)) {
  try {
    await read();
    outcomes[name] = "read";
  } catch (error) {
    outcomes[name] = error instanceof FormatError ? "refused" : String(error);
  }
}
console.log(JSON.stringify({ outcomes, megabytes: process.resourceUsage().maxRSS / 1024 }));
