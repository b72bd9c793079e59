import { expect, test } from "vitest";
import { write } from "#core/write/write";
import { SMALL } from "#features/jobs/lanes";
import { WORKER_CONNECTIONS } from "#features/worker/worker";
import { addDataset, addUser } from "#testing/datasets";
import { findDamage } from "#testing/integrity";
import { formOf } from "#testing/models";
import { testSite } from "#testing/site";
import { eventually, startWorker } from "#testing/worker";
import { PERSON } from "../shapes/names";

const site = await testSite({ connections: WORKER_CONNECTIONS });

async function startImport(client, collectors) {
  const dataset = await addDataset(client);
  const rows = collectors.map((name, row) => `o${row},Exemplum novum,${name},2020-05-01,50.5,8.25`);
  const table = [
    "occurrenceID,scientificName,recordedBy,eventDate,decimalLatitude,decimalLongitude",
    ...rows,
  ];
  const { item } = await client.post(
    `${dataset["@id"]}@@import`,
    formOf(table.join("\n"), {}, "table.csv"),
  );
  return async () => (await client.get(item["@id"])).body;
}

test("one row ends before a large import that brings the same new taxon and collector", async () => {
  const [ari, bo] = [await addUser(site), await addUser(site)];
  startWorker(site);
  // The large import cannot pass its last row while this write of the same name is open.
  const db = await site.db.startTransaction().execute();
  const input = { full_name: "Lee Last", abbreviation: "Lee Last" };
  await write({ ...site, db }, await bo.fresh(), { type: PERSON, input });
  const large = await startImport(ari, [...Array(SMALL.records).fill("Sam Sample"), "Lee Last"]);
  try {
    await eventually(async () => (await large()).done).toBeGreaterThan(0);
    const small = await startImport(bo, ["Sam Sample"]);
    await eventually(small).toMatchObject({ status: "success" });
    expect(await large()).toMatchObject({ status: "processing" });
    const waiting =
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await eventually(async () => (await site.pool.query(waiting)).rowCount).toBe(1);
  } finally {
    await db.commit().execute();
  }
  await eventually(large).toMatchObject({ status: "success" });
  const total = async (client, path) => (await client.get(path)).body.total;
  expect([
    await total(bo, "/taxa/?name=Exemplum novum"),
    await total(bo, "/persons/?full_name=Sam Sample&full_name=Lee Last"),
    await total(ari, "/individuals/?limit=0"),
  ]).toEqual([1, 2, SMALL.records + 1]);
  expect(await findDamage(site)).toEqual([]);
}, 200_000);
