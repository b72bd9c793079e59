import fc from "fast-check";
import { expect, test } from "vitest";
import { readListing } from "#core/frames/listing";
import { readQueue } from "#features/curation/queue";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { findDamage } from "#testing/integrity";
import { testSite } from "#testing/site";
import { compactTallies } from "./tallies";

const site = await testSite();
const [one, other] = [await addLab(site), await addLab(site)];
const { admin } = one;
const readers = [apiClient(site), one.member, admin];
const paths = [];
for (const { member, sample } of [one, one, one, other, other])
  paths.push((await member.create("/biosamples/", sample()))["@id"]);

const STEPS = [
  (path) => admin.post(`${path}@@release`),
  (path) => admin.post(`${path}@@release`),
  (path) => admin.post(`${path}@@revoke`),
  (path) => admin.post(`${path}@@replace`),
  (path) => admin.patch(path, { biosample_type: "DNA" }),
  (path) => one.member.patch(path, { biosample_type: "RNA" }),
  (path) => admin.send("DELETE", path),
  (path) => admin.post(`${path}@@restore`),
  () => compactTallies.run(site),
];

test("counts from the tallies are those of reading every version, whatever has happened", async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(...paths)), {
    maxLength: 6,
  });
  const filters = [
    "",
    "&biosample_type=DNA",
    `&lab.title=Lab ${one.lab.slice(4)}&biosample_type=tissue`,
    "&status=revoked",
  ];
  await fc.assert(
    fc.asyncProperty(
      steps,
      fc.constantFrom(...readers),
      fc.constantFrom(...filters),
      async (taken, reader, filter) => {
        for (const [step, path] of taken) await step(path);
        const found = async (more) => {
          const {
            total,
            facets,
            "@graph": hits,
          } = (await reader.get(`/biosamples/?${filter}${more}`)).body;
          return { total, facets, hits: hits.map(({ uuid }) => uuid) };
        };
        // A filter that is no facet, and that all pass, forces the other way of counting.
        expect(await found("")).toEqual(await found("&.version=gt:0"));
      },
    ),
    { seed: 7, numRuns: 40 },
  );
  expect(await findDamage(site)).toEqual([]);
});

test("a list makes no more queries for many rows than for few", async () => {
  async function queriesFor(read) {
    let queries = 0;
    const counter = {
      transformQuery: ({ node }) => ++queries && node,
      transformResult: async ({ result }) => result,
    };
    await read(
      { ...site, db: site.db.withPlugin(counter) },
      one.adminPerson,
      new URLSearchParams({ type: "Biosample" }),
    );
    return queries;
  }
  const counts = async () => [await queriesFor(readListing), await queriesFor(readQueue)];
  await one.member.create("/biosamples/", one.sample());
  const few = await counts();
  for (let count = 0; count < 20; count++)
    await other.member.create("/biosamples/", other.sample());
  expect(await counts()).toEqual(few);
  expect(Math.min(...few)).toBeGreaterThan(1);
});
