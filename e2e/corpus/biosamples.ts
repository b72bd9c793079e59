import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { countRows } from "#testing/databases";

function readRecords(folder, site) {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) =>
      JSON.parse(readFileSync(join(folder, name), "utf8")).map((values) => ({
        type: site.types.findConcrete(name.replace(".json", "")),
        values,
      })),
    );
}

/** These point to types that the corpus does not include. */
const ABSENT = ["references", "genetic_modifications", "antibodies_used"];

const addressOf = ({ type, values }) => `/${type.collection}/${values.uuid ?? values.name}`;
const asList = (value) => [value ?? []].flat();

async function checkImport({ corpus, command }, records) {
  const output = await command("import", "--lenient", join(corpus, "biosamples"));
  assert.match(output, /^Imported 319 records/m);
  const dropped = [...output.matchAll(/^Dropped: \S+, row \d+, (\w+):/gm)].map(
    ([, column]) => column,
  );
  const expected = records.flatMap(({ values }) =>
    ["_test", "attachment", ...ABSENT].flatMap((name) => asList(values[name]).map(() => name)),
  );
  assert.deepEqual(dropped.sort(), expected.sort());
  return `319 records; dropped ${dropped.filter((name) => ABSENT.includes(name)).length} links to absent types`;
}

async function checkValues({ admin, site }, records) {
  let links = 0;
  for (const record of records) {
    const raw = await admin("GET", `${addressOf(record)}/@@raw`);
    for (const [name, given] of Object.entries(record.values)) {
      const field = record.type.fields[name];
      if (ABSENT.includes(name) || name === "_test" || name === "attachment") continue;
      const where = `${addressOf(record)} ${name}`;
      if (!field?.linkTo) {
        const tidy = (value) => (typeof value === "string" ? value.normalize("NFC").trim() : value);
        assert.deepEqual(
          asList(raw[name]),
          [...new Set(asList(given).map(tidy))].filter((value) => value !== ""),
          where,
        );
        continue;
      }
      const { collection } = site.types.find(field.linkTo);
      const targets = await Promise.all(
        asList(given).map((link) =>
          admin(
            "GET",
            `${link.startsWith("/") ? link.replace(/\/?$/, "/") : `/${collection}/${encodeURIComponent(link)}/`}@@raw`,
          ),
        ),
      );
      assert.deepEqual(asList(raw[name]), [...new Set(targets.map(({ uuid }) => uuid))], where);
      links += targets.length;
    }
  }
  assert.equal(links, 905);
  return "905 links";
}

async function checkRoundTrip({ admin, site }, records) {
  const events = await countRows(site, "events");
  for (const record of records)
    await admin("PUT", addressOf(record), await admin("GET", `${addressOf(record)}/@@edit`));
  assert.equal(await countRows(site, "events"), events);
}

export async function checkBiosamples(context) {
  const { check, corpus, site } = context;
  const records = readRecords(join(corpus, "biosamples"), site);
  await check("biosamples import", () => checkImport(context, records));
  await check("biosamples keep every value and link", () => checkValues(context, records));
  await check("biosamples' edit frames go back with no change", () =>
    checkRoundTrip(context, records),
  );
}
