// Whatever a file holds, a reader gives a result or a FormatError, and a bomb costs little.
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FormatError } from "#base/errors";
import { archiveOf } from "#testing/datasets";
import { sbml } from "#testing/models";
import { readBibtexEntry, splitBibtex } from "./bibtex";
import { unpack, unpacked } from "./compression";
import { readDescriptor } from "./darwin-core/archive";
import { readFasta } from "./fasta";
import { parseJson } from "./json";
import { readTables } from "./tables/table";
import { writeWorkbook } from "./tables/write-workbook";
import { centreOfWkt } from "./wkt";
import { decodeXml, parseXml } from "./xml";
import { bytesOf, openZip } from "./zip";

const LIMIT = 1_000_000;
const tables = (bytes) => readTables(bytes, (name) => name === "name");

async function readArchive(bytes) {
  const entries = await openZip(bytes, LIMIT);
  await readDescriptor(entries);
  for (const entry of entries) await bytesOf(entry);
}

const READERS = {
  FASTA: [
    ">a one\nACGT\nAC\n>b\nNN\n",
    async (bytes) => {
      for await (const _ of readFasta(unpacked(bytes, LIMIT)));
    },
  ],
  CSV: ['name;size\r\n"a ""b""";1,5\r\nc;2\r\n', tables],
  xlsx: [await writeWorkbook([{ name: "One", rows: [["name"], ["a"]] }]), tables],
  "a Darwin Core Archive": [
    archiveOf({ Occurrence: ["id\tscientificName", "1\tAus bus"] }),
    readArchive,
  ],
  gzip: [gzipSync("name\na\n".repeat(50)), (bytes) => unpack(bytes, LIMIT)],
  XML: [sbml(), (bytes) => parseXml(decodeXml(bytes))],
  JSON: ['{"a": [1, "\\u00e9", {"b": null}]}', (bytes) => parseJson(bytes, 32)],
  BibTeX: [
    "@article{a, title = {A {B}}, author = {C, D and E}, year = 2020}",
    (bytes) => Promise.all(splitBibtex(String(bytes)).map(({ text }) => readBibtexEntry(text))),
  ],
  WKT: ["POLYGON ((8 50, 9 50, 9 51, 8 50))", (bytes) => centreOfWkt(String(bytes))],
};

const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  fc
    .constantFrom('"', "\n", "\0", ">", "<", "{", "}", "(", "\t", "&#0;", "\ufeff", "\\")
    .map((text) => Buffer.from(text)),
);
const edits = fc.array(
  fc.record({ at: fc.nat(), removed: fc.constantFrom(0, 1, 1, 4, 100), insertion }),
  { minLength: 1, maxLength: 4 },
);

const damaged = (bytes, { at, removed, insertion }) => {
  const place = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, place), insertion, bytes.subarray(place + removed)]);
};

test.each(Object.entries(READERS))("damage to %s is read or refused", async (_, [sample, read]) => {
  await read(Buffer.from(sample));
  await fc.assert(
    fc.asyncProperty(edits, async (some) => {
      try {
        await read(some.reduce(damaged, Buffer.from(sample)));
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
      }
    }),
    { seed: 11, numRuns: 300 },
  );
});

test("bombs and deep nesting are refused within a small heap", () => {
  const output = execFileSync(process.execPath, [
    "--max-old-space-size=96",
    "--import=tsx",
    "testing/bombs.ts",
  ]);
  const { outcomes, megabytes } = JSON.parse(output);
  expect(outcomes).toEqual(
    Object.fromEntries(
      ["gzip", "zip", "xlsx", "entities", "XML", "JSON"].map((name) => [name, "refused"]),
    ),
  );
  expect(megabytes).toBeLessThan(400);
});
