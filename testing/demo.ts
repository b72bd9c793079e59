import { loadSampleRelations } from "#catalogues/demo-relations";
import { inTransaction } from "#core/site";
import { samplesOf } from "#features/site/demo";
import { addAdministrator, addPerson } from "./people";

/** Fills a site with every kind of record, and returns the people who made them. */
export async function addSamples(site) {
  const cast = {
    submitter: await addPerson(site, "submitter", { level: "full" }),
    curator: await addPerson(site, "curator", { level: "full", roles: ["curator"] }),
    admin: await addAdministrator(site),
  };
  for (const { load } of [...(await samplesOf(site)), { load: loadSampleRelations }])
    await inTransaction(site, (tx) => load(tx, cast));
  return cast;
}
