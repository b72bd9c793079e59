import { demos } from "#catalogues/demos";
import { inTransaction } from "#core/site";
import { addAdministrator, addPerson } from "./people";

/** Fills a site with every kind of record, and returns the people who made them. */
export async function addSamples(site) {
  const cast = {
    submitter: await addPerson(site, "submitter", { level: "full" }),
    curator: await addPerson(site, "curator", { level: "full", roles: ["curator"] }),
    admin: await addAdministrator(site),
  };
  for (const demo of demos) await inTransaction(site, (tx) => demo(tx, cast));
  return cast;
}
