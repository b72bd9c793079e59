// Times the import of a Darwin Core Archive with an event core, and of one ten times its size.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { formOf } from "#testing/models";
import { addPerson } from "#testing/people";
import { clientOf, peakMemory, report, stopwatch, withFreshSite } from "./measure";

const IDS = ["id", "eventID", "parentEventID", "occurrenceID"];

/** Each copy of a row gets ids of its own. The tables must be tab-separated. */
function multiply(archive, times) {
  const files = unzipSync(archive);
  for (const name of Object.keys(files).filter((each) => each.endsWith(".txt"))) {
    const [heading, ...rows] = strFromU8(files[name]).split(/\r?\n/).filter(Boolean);
    const isId = heading.split("\t").map((column) => IDS.includes(column));
    const copyOf = (row, copy) =>
      row
        .split("\t")
        .map((cell, index) => (cell && isId[index] ? `${copy}-${cell}` : cell))
        .join("\t");
    const copies = Array.from({ length: times }, (_, copy) => rows.map((row) => copyOf(row, copy)));
    files[name] = strToU8([heading, ...copies.flat()].join("\n"));
  }
  return zipSync(files);
}

const timeImport = (archive) =>
  withFreshSite(async ({ server, site }) => {
    const send = clientOf(server, await addPerson(site, "importer", { level: "full" }));
    const dataset = (await send("/datasets/", { name: "Timed" }))["@graph"][0]["@id"];
    const elapsed = stopwatch();
    let [job] = (await send(`${dataset}@@import`, formOf(archive, {}, "archive.zip")))["@graph"];
    while (["submitted", "processing"].includes(job.status)) {
      await sleep(250);
      job = await send(job["@id"]);
    }
    const [seconds, memory] = [elapsed(), peakMemory(server)];
    assert.equal(job.status, "success", job.log.join("\n"));
    const summing = stopwatch();
    const { counts } = await send(`${dataset}@@summary`);
    return { seconds, memory, counts, summary: summing() };
  });

export async function archiveImport(path) {
  assert.ok(path, "Give the archive's path: npm run bench -- datasets ARCHIVE");
  const archive = readFileSync(path);
  const one = await timeImport(archive);
  const { Individual, Measurement } = one.counts;
  report(`${Individual} occurrences, ${Measurement} measurements`, one.seconds, "s", 30);
  report("  peak memory of a Node process", one.memory, "MB");
  report("  its summary", one.summary, "s");
  const ten = await timeImport(multiply(archive, 10));
  assert.equal(ten.counts.Individual, Individual * 10);
  assert.equal(ten.counts.Measurement, Measurement * 10);
  report("Ten times the rows", ten.seconds, "s");
  report("  which is", ten.seconds / one.seconds, "x", 12);
  report("  peak memory of a Node process", ten.memory, "MB", 600);
  report("  its summary", ten.summary, "s");
}
