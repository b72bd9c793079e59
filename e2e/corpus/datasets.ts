import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { tablesIn } from "#testing/datasets";
import { formOf } from "#testing/models";
import { readExpected } from "./expected";

/** The dictionary of the tree table's columns, which holds no records. */
const NOT_DATA = "scbi-tree-heights-columns.csv";

/** Each table's rows, and how many of them its line in the log accounts for. */
function tallies(log) {
  const amount = (text) => Number(text.replaceAll(",", ""));
  return log.flatMap((line) => {
    const [, rows, outcome = ""] =
      /^[^:]+: ([\d,]+) (?:rows?|entries)(?:: (.*))?\.$/.exec(line) ?? [];
    const accounted = outcome
      .split("; ")
      .reduce((sum, part) => sum + amount(/^[\d,]*/.exec(part)[0]), 0);
    return rows ? [{ rows: amount(rows), accounted }] : [];
  });
}

export function helpers(send) {
  const json = async (path, body) => (await send(path, body)).json();
  async function finish(path, body) {
    const reply = await json(path, body);
    assert.ok(reply["@graph"], reply.description);
    for (;;) {
      const job = await json(reply["@graph"][0]["@id"]);
      if (!["submitted", "processing"].includes(job.status)) return job;
      await sleep(200);
    }
  }
  return {
    json,
    finish,
    create: async (name) =>
      (
        await json("/datasets/", new Blob([JSON.stringify({ name })], { type: "application/json" }))
      )["@graph"][0]["@id"],
    countsOf: async (dataset) => (await json(`${dataset}@@summary`)).counts,
    async load(dataset, bytes, name, fields) {
      const job = await finish(`${dataset}@@import`, formOf(bytes, fields, name));
      assert.equal(job.status, "success", JSON.stringify([job.log, job.problems.slice(0, 3)]));
      return job;
    },
    async exported(dataset) {
      const job = await finish(`${dataset}@@export`, new FormData());
      return Buffer.from(await (await send(`${job["@id"]}@@download`)).arrayBuffer());
    },
  };
}

async function checkFile({ check, send }, folder, { file, core_type, core_rows, extension_rows }) {
  const { json, create, countsOf, load, exported } = helpers(send);
  const bytes = readFileSync(join(folder, file));
  const dataset = await create(file);
  const expected = [
    [core_type, core_rows],
    ...extension_rows
      .split(";")
      .map((part) => part.split("="))
      .filter(([, rows]) => rows),
  ];
  const fields = {};
  if (core_type === "csv") {
    const [{ columns }] = (await json(`${dataset}@@preview`, formOf(bytes, {}, file))).tables;
    Object.assign(fields, {
      mapping: JSON.stringify(
        Object.fromEntries(columns.map(({ heading, target }) => [heading, target])),
      ),
      skip_bad_rows: "true",
    });
  }
  await check(`${file} is imported, and every row accounted for`, async () => {
    const { log, problems } = await load(dataset, bytes, file, fields);
    const sorted = (numbers) => numbers.sort((a, b) => a - b);
    assert.deepEqual(
      sorted(tallies(log).map(({ rows }) => rows)),
      sorted(expected.map(([, rows]) => Number(rows))),
    );
    assert.ok(tallies(log).every(({ rows, accounted }) => rows === accounted));
    assert.ok(problems.every(({ row, message }) => row && message));
    const counts = await countsOf(dataset);
    const stored = {
      Occurrence: counts.Individual,
      DarwinCore: counts.Individual,
      Event: counts.Location,
      ExtendedMeasurementOrFact: counts.Measurement,
      bibtex: (await json(dataset)).references?.length,
    };
    for (const [type, rows] of expected)
      if (type in stored) assert.equal(stored[type], Number(rows), type);
    return `\n          ${log.slice(1).join("\n          ")}`;
  });
  await check(`${file} adds nothing a second time`, async () => {
    const before = await countsOf(dataset);
    assert.doesNotMatch((await load(dataset, bytes, file, fields)).log.join(), /[1-9]\d* new/);
    assert.deepEqual(await countsOf(dataset), before);
  });
  if (core_type === "bibtex") return;
  await check(`${file} is the same after export and import`, async () => {
    const [archive, copy] = [await exported(dataset), await create(`Copy of ${file}`)];
    await load(copy, archive, "export.zip");
    assert.deepEqual(await countsOf(copy), await countsOf(dataset));
    const [first, second] = [tablesIn(archive), tablesIn(await exported(copy))];
    assert.deepEqual(Object.keys(second), Object.keys(first));
    for (const [name, rows] of Object.entries(first))
      for (const [index, row] of rows.entries()) assert.deepEqual(second[name][index], row);
  });
}

export async function checkDatasets(context) {
  const folder = join(context.corpus, "datasets");
  for (const row of readExpected(folder).filter(({ file }) => file !== NOT_DATA))
    await checkFile(context, folder, row);
}
