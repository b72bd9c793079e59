// For each reader, the inputs that cost most within the limits, and some just past them.
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import sharp from "sharp";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { formOf, neuroml, omex, zipOf } from "#testing/models";
import { uploadOf } from "#testing/sequences";

const MB = 1024 * 1024;
const PAGE = [undefined, { headers: { accept: "text/html" } }];
const PATCH = { method: "PATCH" };

const times = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));
const mapOf = (amount, text = "v") =>
  Object.fromEntries(times(amount, (index) => [`k${index}`, text]));
const filled = (piece, bytes) => piece.repeat(Math.floor(bytes / Buffer.byteLength(piece)));
const pathIn = (reply) => JSON.parse(reply)["@graph"][0]["@id"];
/** Marks that Unicode normalisation must put in order. */
const marks = (pairs) => `a${"\u0301\u0316".repeat(pairs)}`;

async function json({ time }) {
  const taxon = (values) => ["/taxa/", { name: "Exemplum", rank: "genus", ...values }];
  await time("Two million numbers", 422, ...taxon({ identifiers: times(2e6, Number) }));
  await time("199,000 numbers", 422, ...taxon({ identifiers: times(199_000, Number) }));
  await time("An object of 200,000 keys", 422, "/taxa/", mapOf(200_000));
  await time("An object of 60,000 keys", 422, ...taxon({ uuid: mapOf(60_000) }));
  await time("A text of 30 MB", 422, ...taxon({ author: filled("a ", 30 * MB) }));
  const wrapped = `${"a".repeat(58)}\r\n`.repeat(499_000);
  await time("30 MB in half a million lines", 422, ...taxon({ status: wrapped }));
  await time("Two million combining marks", 422, ...taxon({ status: marks(990_000) }));
  await time("The same in small piles", 422, ...taxon({ status: marks(15).repeat(64_000) }));
  const accessionVersionsFilter = times(66_000, (index) => ({
    accession: `LOC_${index}`,
    version: 1,
  }));
  await time("66,000 entries named", 422, "/api/loculus/zika/approve-processed-data", {
    scope: "ALL",
    accessionVersionsFilter,
  });
  await time("199,000 accessions", 422, "/api/loculus/zika/revoke", {
    accessions: times(199_000, (index) => `LOC_${index}`),
  });
  await time(
    "A sign-in form of 30 MB",
    413,
    "/api/auth/callback/credentials",
    Buffer.alloc(30 * MB, "a=1&"),
  );
}

async function records({ site, send, time }) {
  const place = (name, wkt) => ["/locations/", { name, kind: "conservation unit", wkt }];
  await time(
    "WKT with a number of a million digits",
    422,
    ...place("Long", `POINT(${filled("1", 999_000)})`),
  );
  const border = (end) => `LINESTRING(${filled("1 2,", 999_000)}2 ${end})`;
  await time("WKT with 250,000 positions", 201, ...place("Border", border(50)));
  for (const index of times(24, Number))
    await send(201, ...place(`Border ${index}`, border(index)));
  await time("  25 of them listed", 200, "/locations/");
  await time("  25 of them on a page", 200, "/locations/", ...PAGE);
  const authors = times(5000, (index) => `${index} ${filled("é ", 400)}`);
  const cited = pathIn(
    await time("5,000 long authors", 201, "/publications/", { title: "Many", authors }),
  );
  await time("  their page", 200, cited, ...PAGE);
  const bibtex = `@article{a, title={A}, author={${filled('{\\"a} B and ', 49_000)}C}}`;
  await time("BibTeX of 50,000 characters", 201, "/publications/", { bibtex });
  const extra = mapOf(2000, filled("x ", 1000));
  const taxon = pathIn(
    await time("The largest map", 201, "/taxa/", { name: "Amplum", rank: "genus", extra }),
  );
  await time("  its page", 200, taxon, ...PAGE);
  await site.pool.query(
    "update contents set properties = jsonb_set(properties, '{extra}', $1) where title = 'Amplum'",
    [mapOf(50_000)],
  );
  await time("A stored map of 50,000 keys: its page", 200, taxon, ...PAGE);
  await time("  an edit", 200, taxon, { author: "Edited" }, PATCH);
  await time("  sent back whole", 200, taxon, { author: "Again", extra: mapOf(50_000) }, PATCH);
}

async function images({ time }) {
  const svg = (bytes) =>
    Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg">${filled(`<path d="${"M0 0".repeat(12)}"/>`, bytes)}</svg>`,
    );
  const [logo, media] = ["type=Service&field=logo", "type=Media&field=file"].map(
    (query) => `/api/uploads?${query}&name=a`,
  );
  await time("An SVG of 10 MB", 201, logo, svg(9.9 * MB));
  await time("An SVG of 50 MB", 201, media, svg(49.9 * MB));
  const png = await sharp({
    create: { width: 7000, height: 7000, channels: 3, background: "#2a7" },
  })
    .png()
    .toBuffer();
  await time("A PNG of 49 million pixels", 201, logo, png);
  await time(
    "A sound of 50 MB",
    201,
    media,
    Buffer.concat([Buffer.from("ID3"), randomBytes(49.9 * MB)]),
  );
}

async function previews({ send, time }) {
  const dataset = pathIn(await send(201, "/datasets/", { name: "Previewed" }));
  const preview = (what, status, file) =>
    time(what, status, `${dataset}@@preview`, formOf(file, {}, "table"));
  const table = `tag,species,Mass (g)\n${filled(`T1,"Exemplum primum ${"x".repeat(200)}",12.5\n`, 99 * MB)}`;
  await preview("A preview of 99 MB", 200, table);
  await preview("  gzipped", 200, gzipSync(table));
  await preview("  zipped", 200, zipOf({ "a.csv": table }));
  await preview(
    "  a cell of 40,000 digits and a letter",
    200,
    `tag,Mass (g)\n1,${"1".repeat(40_000)}x`,
  );
  const rows = [["tag", "species"], ...times(100_000, (index) => [`T${index}`, "Exemplum"])];
  await preview("  a workbook of 100,000 rows", 200, await writeWorkbook([{ name: "A", rows }]));
  const meta = `<archive><core rowType="Occurrence"><files><location>a.csv</location></files>${'<x a="1"/>'.repeat(900_000)}</core></archive>`;
  await preview(
    "  an archive with 900,000 elements of XML",
    200,
    zipOf({ "meta.xml": meta, "a.csv": "1" }),
  );
  await time(
    "An import of 99 MB",
    202,
    "/taxa/@@import?check_only=true",
    formOf(randomBytes(99 * MB), {}, "taxa.csv"),
  );
  const form = new FormData();
  for (const index of times(10_000, Number)) form.append("file", new Blob(["a"]), `${index}.csv`);
  await time("A form of 10,000 files", 422, `${dataset}@@preview`, form);
}

async function sequences({ send, time }) {
  const group = await send(200, "/api/loculus/groups", {
    groupName: "Unit",
    contactEmail: "unit@example.org",
  });
  const fields = { groupId: JSON.parse(group).groupId, dataUseTermsType: "OPEN" };
  const submit = (what, status, table, fasta) =>
    time(what, status, "/api/loculus/zika/submit", uploadOf(table, fasta, fields));
  const tableOf = (rows, columns = ["geoLocCountry"], cell = "Italy") =>
    [["id", ...columns], ...times(rows, (index) => [`s${index}`, ...columns.map(() => cell)])]
      .map((cells) => cells.join("\t"))
      .join("\n");
  const fastaOf = (amount) => times(amount, (index) => `>s${index}\nACGT${index}\n`).join("");
  const longest = await submit(
    "A sequence of 20 million letters, one to a line",
    200,
    tableOf(1),
    gzipSync(`>s0\n${"A\nC\n".repeat(1e7)}`),
  );
  const entry = `/zika-sequences/${JSON.parse(longest)[0].accession}/`;
  while (JSON.parse(await send(200, entry)).status !== "PROCESSED") await sleep(500);
  await time("  its page", 200, entry, ...PAGE);
  await time("  its download", 200, `${entry}@@download`);
  const data = { metadata: {}, unalignedNucleotideSequences: { s0: filled("A ", 30 * MB) } };
  await time("  edited to 15 million, with spaces", 204, "/api/loculus/zika/submit-edited-data", {
    ...JSON.parse(longest)[0],
    data,
  });
  await submit(
    "2,000 rows of 499 columns",
    200,
    tableOf(2000, Object.keys(mapOf(499))),
    fastaOf(2000),
  );
  await submit("100,000 rows with their sequences", 200, tableOf(100_000), fastaOf(100_000));
  await time("  all listed in one reply", 200, "/api/loculus/zika/get-sequences");
}

async function models({ time }) {
  const terms = times(100_000, (index) => `<is resource="urn:miriam:pubmed:${index}"/>`);
  const annotation = `<annotation xmlns="http://biomodels.net/biology-qualifiers/">${terms.join("")}</annotation>`;
  const large = (rate) =>
    neuroml(
      annotation +
        times(100_000, (index) => `<iafCell id="c${index}" reset="${rate}"/>\n`).join(""),
    );
  const model = pathIn(
    await time(
      "A model of 100,000 parts and as many annotations",
      201,
      "/models/",
      formOf(large(1)),
    ),
  );
  const archive = omex({ "a.xml": large(2), "data.txt": filled("0123456789\n", 80 * MB) });
  await time(
    "  revised by an archive that unpacks to 88 MB",
    200,
    `${model}@@revise`,
    formOf(archive, { comment: "More" }),
  );
  for (const view of ["contents", "compare", "archive", "git"])
    await time(`  its ${view}`, 200, `${model}@@${view}`);
  await time("  its page", 200, model, ...PAGE);
}

export const WORST_INPUTS = { json, records, images, previews, sequences, models };
