import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { afterAll, expect, inject, test } from "vitest";
import { createDatabase } from "#testing/databases";
import { addSamples } from "#testing/demo";
import { addPerson } from "#testing/people";
import { testSite } from "#testing/site";
import { dump, load } from "./backup";
import { connect } from "./connection";
import { migrate } from "./migrate";

const site = await testSite({ variables: { SMTP_URL: "smtp://127.0.0.1:1" } });
await addSamples(site);
await site.pool.query("insert into site_state values ('awkward', $1)", ["\\.\n\\.\n\ttab"]);

const opened = [];
afterAll(() => Promise.all(opened.map(({ pool }) => pool.end())));

async function emptyDatabase() {
  opened.push(
    connect(await createDatabase(inject("serverUrl")), {
      statementSeconds: 0,
      connections: 3,
      onError() {},
    }),
  );
  return opened.at(-1);
}

const bytesOf = async (parts) =>
  Buffer.concat((await Readable.from(parts).toArray()).map((part) => Buffer.from(part)));

function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
const streamOf = (bytes, size = 65_536) => Readable.from(inPieces(bytes, size));

async function contentsOf({ pool }) {
  const { rows } = await pool.query(
    "select tablename from pg_tables where schemaname = 'public' and tablename not like 'kysely%'",
  );
  const sources = [
    ...rows.map(({ tablename }) => tablename),
    "(select sequencename, last_value from pg_sequences where schemaname = 'public')",
    "(select task_identifier, queue_name, key, run_at, max_attempts from graphile_worker.jobs)",
  ];
  const digest = async (source) =>
    (
      await pool.query(
        `select count(*), md5(string_agg(t::text, '' order by t::text)) from ${source} t`,
      )
    ).rows[0];
  return Object.fromEntries(
    await Promise.all(sources.map(async (source) => [source, await digest(source)])),
  );
}

test.each([97, 65_536])(
  "every row, sequence and waiting job comes back, read %i bytes at a time",
  async (size) => {
    const copy = await emptyDatabase();
    await load(copy, streamOf(await bytesOf(dump(site)), size));
    const original = await contentsOf(site);
    expect(await contentsOf(copy)).toEqual(original);
    expect(Object.values(original).at(-1).count).toBeGreaterThan(0);
    await expect(copy.pool.query("delete from events")).rejects.toThrow("append-only");
  },
);

test("what is written during a backup is left out whole", async () => {
  const [before, parts] = [await contentsOf(site), dump(site)];
  const first = (await parts.next()).value;
  await addPerson(site);
  const copy = await emptyDatabase();
  await load(copy, streamOf(Buffer.concat([Buffer.from(first), await bytesOf(parts)])));
  expect(await contentsOf(copy)).toEqual(before);
});

test("a backup of an earlier schema is restored, and can then be migrated", async () => {
  const [older, copy] = [await emptyDatabase(), await emptyDatabase()];
  await migrate(older, { last: "0005-sequences" });
  await older.pool.query(`
    insert into items values (1, gen_random_uuid(), 'Biosample', 'a', null);
    insert into versions values (1, 1, 1, 1, null, null, now(), now(), now(), true, false, 'Biosample', 'released', '{7}')`);
  await load(copy, streamOf(await bytesOf(dump(older))));
  expect(await migrate(copy)).toContain("0008-scale");
  expect((await copy.pool.query("select facet_id, amount from tallies order by 1")).rows).toEqual([
    { facet_id: 0, amount: 1 },
    { facet_id: 7, amount: 1 },
  ]);
});

test("a backup that is cut short, foreign or too new stores nothing, and a site in use is left alone", async () => {
  const [bytes, copy] = [await bytesOf(dump(site)), await emptyDatabase()];
  const refused = (given, into = copy) => expect(load(into, streamOf(Buffer.from(given)))).rejects;
  await refused(bytes.subarray(0, bytes.length - 100)).toThrow("cut short");
  await refused("select 1;\n").toThrow("not a backup");
  await refused(String(bytes).replace("0001-items", "9999-later")).toThrow("later version");
  await refused(bytes, site).toThrow("not empty");
  expect((await contentsOf(copy)).items.count).toBe(0);
});

test("the queue is pinned to the version tested here, as a backup reads its private tables", () => {
  const read = (path) => JSON.parse(readFileSync(path, "utf8"));
  expect(read("package.json").dependencies["graphile-worker"]).toBe(
    read("node_modules/graphile-worker/package.json").version,
  );
});
