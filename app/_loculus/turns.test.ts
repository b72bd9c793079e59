import { expect, test } from "vitest";
import { removeUnusedLetters } from "#catalogues/sequences/entries/letters";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { processOneTurn, runBuiltInPipeline } from "#catalogues/sequences/processing/built-in";
import { apiClient } from "#testing/api";
import { addPerson } from "#testing/people";
import { loculusClient, sampleRow, TOY_ORGANISM } from "#testing/sequences";
import { testSite } from "#testing/site";

const site = await testSite({ settings: { sequences: { organisms: { toy: TOY_ORGANISM } } } });
const pipeline = loculusClient(
  site,
  await addPerson(site, "pipeline", { roles: ["preprocessing_pipeline"] }),
);

async function addSubmitter() {
  const person = await addPerson(site);
  const client = loculusClient(site, person);
  const groupId = await client.addGroup();
  function submit(organism, stem, amount, { through = site, letters = "ACGT", values } = {}) {
    const ids = Array.from({ length: amount }, (_, index) => stem + index);
    return loculusClient(through, person).submit(
      organism,
      groupId,
      ids.map((id) => sampleRow(id, values)),
      Object.fromEntries(ids.map((id) => [id, letters])),
    );
  }
  return { ...client, groupId, submit };
}

const [ari, bo] = [await addSubmitter(), await addSubmitter()];

test("the built-in pipeline does small uploads before it has done an earlier large one", async () => {
  await ari.submit("zika", "many", 2200);
  await ari.submit("zika", "own", 1);
  await bo.submit("zika", "one", 1);
  await processOneTurn(site, findOrganism(site, "zika"));
  const entries = [
    ...(await ari.entries("zika", ari.groupId)),
    ...(await bo.entries("zika", bo.groupId)),
  ];
  expect(entries.slice(-3).map(({ submissionId, status }) => [submissionId, status])).toEqual([
    ["many2199", "RECEIVED"],
    ["own0", "PROCESSED"],
    ["one0", "PROCESSED"],
  ]);
}, 120_000);

test("an external pipeline's claims go round the groups, and within one the small upload is first", async () => {
  await ari.submit("toy", "many", 150);
  await ari.submit("toy", "own", 1);
  await bo.submit("toy", "few", 3);
  const claim = async (most) =>
    (await pipeline.extract("toy", 1, most)).map(({ submissionId }) => submissionId);
  expect([await claim(1), await claim(4), await claim(2)]).toEqual([
    ["few0"],
    ["many0", "own0", "few1", "few2"],
    ["many1", "many2"],
  ]);
});

test("an upload does not wait for an open one with the same new letters and values, and both count", async () => {
  const same = { letters: "GATTACA", values: { sampleCollectionDate: "1999-01-02" } };
  const upload = async (submitter, key, through) => {
    await submitter.submit(key, "same", 1, { ...same, through });
    await runBuiltInPipeline(through, findOrganism(site, key));
  };
  const db = await site.db.startTransaction().execute();
  try {
    await upload(ari, "west-nile", { ...site, db });
    await upload(bo, "ebola-zaire", site);
  } finally {
    await db.commit().execute();
  }
  await ari.approve("west-nile");
  await bo.approve("ebola-zaire");
  const { total, facets } = (
    await apiClient(site).get("/sequences/?processing.collection_year=1999")
  ).body;
  const { terms } = facets.find(({ field }) => field === "processing.collection_year");
  expect([total, terms]).toMatchObject([2, [{ key: "1999", doc_count: 2 }]]);

  const copies = async () =>
    (await site.pool.query("select from sequence_letters where length = 7")).rowCount;
  const before = await copies();
  await removeUnusedLetters(
    site,
    site.types.all.map(({ name }) => name),
  );
  expect([before, await copies()]).toEqual([2, 1]);
  expect(await bo.released("ebola-zaire", bo.groupId)).toMatchObject([
    { unalignedNucleotideSequences: { main: "GATTACA" } },
  ]);
});
