// Times one person's single row while others' large jobs run.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { formOf } from "#testing/models";
import { addPerson, uniqueName } from "#testing/people";
import { loculusOverHttp, sampleRow } from "#testing/sequences";
import { clientOf, report, stopwatch, withFreshSite } from "./measure";

const [ROWS, SEQUENCES, TARGET_SECONDS] = [30_000, 50_000, 5];
const HEADING = "occurrenceID,scientificName,recordedBy,eventDate,decimalLatitude,decimalLongitude";

async function until(test) {
  while (!(await test())) await sleep(50);
}

/** Gives the function that starts one of this new person's imports, each into a new dataset. */
async function addImporter({ server, site }) {
  const send = clientOf(server, await addPerson(site, "importer", { level: "full" }));
  return async (
    amount,
    genus = uniqueName("Genus").replace(/\d/g, (digit) => "abcdefghij"[digit]),
  ) => {
    const [dataset] = (await send("/datasets/", { name: uniqueName("Survey ") }))["@graph"];
    const rows = Array.from(
      { length: amount },
      (_, row) => `o${row},${genus} novum,${genus} Sample,2020-05-01,50.5,8.25`,
    );
    const elapsed = stopwatch();
    const [job] = (
      await send(
        `${dataset["@id"]}@@import`,
        formOf([HEADING, ...rows].join("\n"), {}, "table.csv"),
      )
    )["@graph"];
    const read = () => send(job["@id"]);
    const isOpen = async () => ["submitted", "processing"].includes((await read()).status);
    return {
      isOpen,
      underWay: () => until(async () => (await read()).done > 0),
      async seconds(pause = 50) {
        while (await isOpen()) await sleep(pause);
        const { status, log } = await read();
        assert.equal(status, "success", log.join("\n"));
        return elapsed();
      },
    };
  };
}

const imports = () =>
  withFreshSite(async (running) => {
    const [one, ari, bo] = await Promise.all([0, 1, 2].map(() => addImporter(running)));
    const time = async (importer, genus) => (await importer(1, genus)).seconds();
    await time(one);
    report("One row, with nothing else running", await time(one), "s");
    const first = await ari(ROWS, "Exemplum");
    await first.underWay();
    report("  beside an import of 30,000", await time(one), "s", TARGET_SECONDS);
    report(
      "  with a new taxon that this has too",
      await time(one, "Exemplum"),
      "s",
      TARGET_SECONDS,
    );
    const large = [first, await bo(ROWS), await ari(ROWS), await bo(ROWS)];
    await large[1].underWay();
    report("  beside four such, from two people", await time(one), "s", TARGET_SECONDS);
    report("  from one of those two", await time(ari), "s", TARGET_SECONDS);
    assert.ok(await first.isOpen(), "The large import ended too soon to be in the way");
    for (const job of large) await job.seconds(1000);
  });

async function addSubmitter({ server, site }) {
  const client = loculusOverHttp(server.url, await addPerson(site));
  const groupId = await client.addGroup();
  const received = async () =>
    (
      await site.pool.query(
        "select from versions where scope_id = $1 and status = 'RECEIVED' limit 1",
        [groupId],
      )
    ).rowCount > 0;
  function submit(amount) {
    const ids = Array.from({ length: amount }, (_, index) => `s${index}`);
    return client.submit(
      "zika",
      groupId,
      ids.map((id) => sampleRow(id)),
      Object.fromEntries(ids.map((id) => [id, "ACGT".repeat(75)])),
    );
  }
  return { submit, received };
}

const sequences = () =>
  withFreshSite(async (running) => {
    const [many, one, importer] = [
      await addSubmitter(running),
      await addSubmitter(running),
      await addImporter(running),
    ];
    await many.submit(SEQUENCES);
    const elapsed = stopwatch();
    await one.submit(1);
    await until(async () => !(await one.received()));
    report("One sequence, after another group's 50,000", elapsed(), "s", TARGET_SECONDS);
    report(
      "One row, while those are processed",
      await (await importer(1)).seconds(),
      "s",
      TARGET_SECONDS,
    );
    assert.ok(await many.received(), "The large upload was processed too soon to be in the way");
    while (await many.received()) await sleep(250);
    report("  all of the 50,000 processed", elapsed(), "s");
  });

export async function waiting() {
  await imports();
  await sequences();
}
