import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MOST_EDAM_TERMS } from "#catalogues/services/service-shape";
import { serviceAnswers } from "#testing/services";

/** Total, obsolete, and with several parents. Identifiers count as data. */
const EDAM_1_25 = {
  data: [1493, 544, 355],
  format: [728, 116, 408],
  operation: [802, 265, 150],
  topic: [448, 188, 51],
};

export function readEntries(folder) {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".biotools.json"))
    .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
}

async function checkEdam({ corpus, site, command }) {
  await command("edam", "sync", join(corpus, "edam/EDAM_1.25.owl.gz"));
  const { rows } = await site.pool.query(`
    select replace(branch, 'identifier', 'data') as branch, count(*) as total, count(*) filter (where is_obsolete) as obsolete,
      count(*) filter (where cardinality(parents) > 1) as several
    from edam_terms group by 1`);
  assert.deepEqual(
    Object.fromEntries(
      rows.map(({ branch, total, obsolete, several }) => [branch, [total, obsolete, several]]),
    ),
    EDAM_1_25,
  );
  const totals = await site.pool.query(`
    select count(*) filter (where branch = 'identifier' and not is_obsolete) as identifiers, count(*) filter (where definition <> '') as defined,
      count(*) filter (where replaced_by <> '{}') as replaced, count(*) filter (where consider <> '{}') as considered, min(edam_version) as version
    from edam_terms`);
  assert.deepEqual(totals.rows[0], {
    identifiers: 533,
    defined: 3471,
    replaced: 336,
    considered: 777,
    version: "1.25",
  });
  return "3,471 terms, 1,113 obsolete, 533 identifiers";
}

/** What a submitter would do about each thing that the form tells them to mend. */
const REMEDIES = {
  website_url: (address) => address.replace(/^http:/, "https:"),
  service_description: (text) =>
    `${text} This sentence was added so that the description is long enough.`,
  edam_topics: (terms) => terms.slice(0, MOST_EDAM_TERMS),
  edam_operations: (terms) => terms.slice(0, MOST_EDAM_TERMS),
};

function assertNothingDropped(entry, { values, notes }) {
  const concepts = {
    edam_topics: entry.topic ?? [],
    edam_operations: (entry.function ?? []).flatMap(({ operation }) => operation),
  };
  for (const [field, given] of Object.entries(concepts)) {
    const accountedFor =
      (values[field]?.length ?? 0) +
      notes.filter((note) => note.field === field && !note.mends).length;
    assert.equal(
      accountedFor,
      new Set(given.map(({ uri }) => uri)).size,
      `${field} were dropped in silence`,
    );
  }
  for (const { pmid, doi, pmcid } of entry.publication ?? []) {
    assert.ok(
      JSON.stringify([values.publications_pmids, notes]).includes(pmid ?? doi ?? pmcid),
      "a publication was dropped in silence",
    );
  }
  assert.equal(Boolean(values.license), Boolean(entry.license));
}

async function whenSynced(visitor, path) {
  for (let attempt = 0; attempt < 100; attempt++) {
    const { biotools } = await visitor("GET", path);
    if (biotools.sync_ok) return biotools;
    await sleep(100);
  }
  throw new Error("The bio.tools record was not synced");
}

async function checkEntry({ site, visitor, curator }, entry) {
  const prefill = await visitor(
    "GET",
    `/api/biotools?id=https://bio.tools/${entry.biotoolsID.toUpperCase()}/`,
  );
  assertNothingDropped(entry, prefill);
  const values = { ...prefill.values };
  const mended = prefill.notes.filter(({ mends }) => mends).map(({ field }) => field);
  for (const field of mended) values[field] = REMEDIES[field]?.(values[field]) ?? values[field];

  const [created] = (await visitor("POST", "/services/", await serviceAnswers(site, values)))[
    "@graph"
  ];
  await curator("POST", `${created["@id"]}@@approve`);

  const found = await visitor(
    "GET",
    `/search/?${new URLSearchParams({ type: "Service", q: entry.name })}`,
  );
  const hit = found["@graph"].find(({ uuid }) => uuid === created.uuid);
  assert.ok(hit, "it was not found by its name");
  assert.deepEqual(
    [hit.service_name, hit.status, hit.service_center.short_name],
    [entry.name, "approved", "Main centre"],
  );
  assert.ok(
    hit.service_description.startsWith(
      entry.description.normalize("NFC").replaceAll("\r\n", "\n").trim(),
    ),
    "the description changed",
  );
  assert.deepEqual(
    hit.edam_topics?.map((term) => term["@id"]),
    values.edam_topics,
  );
  const record = await whenSynced(visitor, hit["@id"]);
  assert.deepEqual(
    [record.biotools_id, record.functions.length],
    [entry.biotoolsID, entry.function?.length ?? 0],
  );
  return mended.length > 0 && `mended ${mended.join(", ")}`;
}

export async function checkServices(context) {
  const { check, entries } = context;
  await check("EDAM 1.25", () => checkEdam(context));
  await check("bio.tools has 30 entries", () => assert.equal(entries.length, 30));
  for (const entry of entries)
    await check(`bio.tools ${entry.biotoolsID}`, () => checkEntry(context, entry));
}
