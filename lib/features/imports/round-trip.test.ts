// Whatever is downloaded for editing and sent back as it is changes nothing.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "#base/errors";
import { write } from "#core/write/write";
import { countRows } from "#testing/databases";
import { addSamples } from "#testing/demo";
import { testSite } from "#testing/site";
import { editableFields } from "./editable-cells";
import { downloadEditable, findEditable } from "./editable-download";
import { runImport } from "./run-import";

const site = await testSite();
const { admin } = await addSamples(site);
const searchFor = (type, format = "") => new URLSearchParams({ type: type.name, format });
const stocked = [];
for (const type of site.types.all.filter(({ managed }) => !managed)) {
  const versions = await findEditable(site, admin, searchFor(type));
  if (versions.length > 0) stocked.push({ type, versions });
}

/** What a spreadsheet, or a reader of tables, might take for something else. */
const AWKWARD = [
  "NA",
  "NULL",
  "(clear)",
  "=1+1",
  "'=x",
  "-",
  "+49",
  "@a",
  "007",
  "1,50",
  "1e5",
  "3/4/2020",
  'a "b',
  '"',
  "a;b",
  "a, b",
  "a\tb",
  "a\nb",
  "a\r\n\r\nb",
  '{"a"',
  '["a"]',
  "_x000D_",
  "a\u200bb",
  "é",
  "😀",
  "#REF!",
];
const text = fc
  .array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 2 })
  .map((parts) => parts.join(" "));

/** Gives the record's texts awkward values, as far as its type takes them. */
async function roughen(type, { item_id }, seed) {
  const fields = editableFields(type, admin).filter(
    ([, field]) => ["text", "prose"].includes(field.kind) && !field.unique,
  );
  const values = fc.sample(fc.array(text, { minLength: 1, maxLength: 3 }), {
    seed,
    numRuns: fields.length,
  });
  const taken = fields
    .map(([name, field], index) => [name, field.many ? values[index] : values[index][0], field])
    .filter(([, value, field]) => field.schema.safeParse(value).success);
  let input = Object.fromEntries(taken);
  while (Object.keys(input).length > 0) {
    try {
      await write(site, admin, { itemId: item_id, input });
      return 1;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const rest = Object.entries(input).filter(([name]) =>
        error.problems.every(({ path }) => path[0] !== name),
      );
      if (rest.length === Object.keys(input).length) break;
      input = Object.fromEntries(rest);
    }
  }
  return 0;
}

test("the samples hold most types, and take awkward texts", async () => {
  let roughened = 0;
  const seed = Number(process.env.FUZZ_SEED ?? 1);
  for (const { type, versions } of stocked)
    for (const version of versions.slice(0, 3))
      roughened += await roughen(type, version, seed * 1000 + version.id);
  expect(stocked.length).toBeGreaterThan(20);
  expect(roughened).toBeGreaterThan(30);
});

test.each(
  stocked.flatMap(({ type }) => ["xlsx", "csv"].map((format) => [type.name, format, type])),
)("%s as %s", async (_, format, type) => {
  const { name, body } = await downloadEditable(site, admin, searchFor(type, format));
  const events = await countRows(site, "events");
  const { problems, outcomes } = await runImport(site, admin, [{ name, bytes: body }], {
    update: true,
  });
  expect(problems).toEqual([]);
  expect([...new Set(outcomes.map(({ result }) => result))]).toEqual(["unchanged"]);
  expect(await countRows(site, "events")).toBe(events);
});
