import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { addPerson } from "#testing/people";
import { loculusOverHttp, uploadOf } from "#testing/sequences";

/** The usual commands pack the files, so that our readers are not checked against our own writers. */
const PACKERS = {
  plain: ["cat"],
  gzip: ["gzip", "-c"],
  zstd: ["zstd", "-qc"],
  bzip2: ["bzip2", "-c"],
  xz: ["xz", "-c"],
  lzma: ["xz", "--format=lzma", "-c"],
  zip: ["zip", "-qj", "-"],
};

const GAPPED = ["812285", "Isolate-NIG-1969"];

const ORGANISMS = {
  "ebola-zaire": { entries: 29, records: 29 },
  "west-nile": { entries: 11, records: 11 },
  cchf: { entries: 1, records: 3 },
  lassa: { entries: 17, records: 26, refused: GAPPED, warned: /has no (month and )?day/ },
};

function lettersIn(path) {
  const records = readFileSync(path, "utf8").split(/^>/m).slice(1);
  return new Map(
    records.map((record) => [
      /^\S+/.exec(record)[0],
      record.replace(/^.*/, "").replace(/\s/g, "").toUpperCase(),
    ]),
  );
}

async function send(
  { corpus, url, site },
  organism,
  { table = "metadata.tsv", fasta = "sequences.fasta", packer = "plain" },
) {
  const client = loculusOverHttp(url, await addPerson(site));
  const groupId = await client.addGroup();
  const [command, ...flags] = PACKERS[packer];
  const packed = (name) =>
    execFileSync(command, [...flags, join(corpus, "sequences", organism, name)]);
  const reply = await client.send(
    "POST",
    `/${organism}/submit`,
    uploadOf(packed(table), packed(fasta), { groupId, dataUseTermsType: "OPEN" }),
  );
  return { client, groupId, reply };
}

async function awaitProcessing({ client, groupId, reply }, organism) {
  assert.equal(reply.status, 200, reply.body.detail);
  for (
    let tries = 0;
    (await client.entries(organism, groupId)).some(({ status }) => status !== "PROCESSED");
    tries++
  ) {
    assert.ok(tries < 600, "The entries were not processed within a minute");
    await sleep(100);
  }
  return Promise.all(
    reply.body.map(({ accession }) =>
      client.ok("GET", `/${organism}/get-data-to-edit/${accession}/1`),
    ),
  );
}

async function checkRelease(context, organism, expected, files) {
  const { entries, records, refused = [], warned } = expected;
  const sent = await send(context, organism, files);
  const processed = await awaitProcessing(sent, organism);
  assert.equal(processed.length, entries);
  const faulty = processed.filter(({ errors }) => errors.length > 0);
  assert.deepEqual(faulty.map(({ submissionId }) => submissionId).sort(), refused);
  for (const { message } of faulty.flatMap(({ errors }) => errors))
    assert.match(message, /without gaps/);
  const warnings = processed.flatMap((entry) => entry.warnings);
  if (warned) assert.ok(warnings.length > 0, "Warnings were expected");
  for (const { message } of warnings) assert.match(message, warned ?? /^$/);

  await sent.client.approve(organism);
  const submitted = lettersIn(join(context.corpus, "sequences", organism, "sequences.fasta"));
  let compared = 0;
  for (const { metadata, unalignedNucleotideSequences: released } of await sent.client.released(
    organism,
    sent.groupId,
  )) {
    const ids = processed.find(({ accession }) => accession === metadata.accession).processedData
      .sequenceNameToFastaId;
    for (const [segment, id] of Object.entries(ids)) {
      assert.ok(
        id.startsWith(metadata.submissionId) && released[segment] === submitted.get(id),
        `The letters of ${id} differ`,
      );
      compared++;
    }
  }
  assert.equal(compared, records);
  return `${entries - refused.length} of ${entries} released, ${compared} sequences equal, ${warnings.length} warnings`;
}

async function checkRefusal(context, organism, files, cause) {
  const { status, detail } = (await send(context, organism, files)).reply.body;
  assert.equal(status, 422);
  assert.match(detail, cause);
}

export async function checkSequences(context) {
  const { check } = context;
  for (const [organism, expected] of Object.entries(ORGANISMS))
    for (const packer of Object.keys(PACKERS))
      await check(`${organism}, ${packer}`, () =>
        checkRelease(context, organism, expected, { packer }),
      );

  const table = "metadata-as-published.tsv";
  await check("ebola-zaire with “et al” warns", () =>
    checkRelease(
      context,
      "ebola-zaire",
      { ...ORGANISMS["ebola-zaire"], warned: /^Authors/ },
      { table },
    ),
  );
  await check("lassa with 2011-XX-XX warns", () =>
    checkRelease(context, "lassa", ORGANISMS.lassa, { table: "metadata-xx-dates.tsv" }),
  );
  await check("west-nile with a space in an id is refused", () =>
    checkRefusal(
      context,
      "west-nile",
      { table, fasta: "sequences-as-published.fasta" },
      /Row \d+.*has a space/,
    ),
  );
  await check("cchf without fastaIds is refused", () =>
    checkRefusal(context, "cchf", { table }, /fastaIds column/),
  );
}
