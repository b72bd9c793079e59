// The biosample graph that the comparison and the scale run share, and how it gets into a site.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { formOf } from "#testing/models";
import { addAdministrator, addPerson } from "#testing/people";
import { clientOf, stopwatch } from "./measure";

export const SIZES = { award: 50, lab: 200, source: 30, organism: 10, donor: 2000, person: 500 };
export const KINDS = ["DNA", "tissue", "cell line", "primary cell"];
const ORGANS = ["liver", "kidney", "heart", "lung", "cortex", "spleen", "retina"];

/** No limit on requests is reached. */
export const SETTINGS = { limits: { requestsPerMinute: 1e9, keyedRequestsPerMinute: 1e9 } };

export const upTo = (most) => 1 + Math.floor(Math.random() * most);
export const oneOf = (list) => list[upTo(list.length) - 1];
export const randomBatch = () => `b${99 + upTo(900)}`;
export const accessionOf = (number) => `BS${String(number).padStart(7, "0")}`;

/** A row as the peer stores it. */
export const randomRow = (id) => ({
  id,
  biosample_type: oneOf(KINDS),
  biosample_term_id: `UBERON:${1000 + upTo(700)}`,
  description: `${oneOf(ORGANS)} sample from batch ${randomBatch()}`,
  ...Object.fromEntries(
    ["award", "lab", "source", "organism", "donor"].map((name) => [
      `${name}_id`,
      upTo(SIZES[name]),
    ]),
  ),
  submitted_by_id: upTo(SIZES.person),
});

export const submissionOf = (row) => ({
  biosample_type: row.biosample_type,
  biosample_term_id: row.biosample_term_id,
  description: row.description,
  award: `awards-${row.award_id}`,
  lab: `labs-${row.lab_id}`,
  source: `sources-${row.source_id}`,
  organism: `organisms-${row.organism_id}`,
  donor: `donors:${row.donor_id}`,
});

const each = (kind, record) => Array.from({ length: SIZES[kind] }, (_, index) => record(index + 1));
const personUuid = (id) => `00000000-0000-4000-8000-${String(id).padStart(12, "0")}`;

function lists() {
  const named = (kind, type, more) =>
    each(kind, (id) => ({ "@type": type, name: `${kind}s-${id}`, ...more(id) }));
  const title = (id) => ({ title: `Title ${id}` });
  return [
    ...named("award", "Award", (id) => ({ ...title(id), project: `Project ${id % 5}`, rfa: "A" })),
    ...named("lab", "Lab", title),
    ...named("source", "Source", title),
    ...named("organism", "Organism", (id) => ({
      scientific_name: `Title ${id}`,
      taxon_id: `${id}`,
    })),
    ...each("person", (id) => ({
      "@type": "User",
      uuid: personUuid(id),
      first_name: `Title ${id}`,
      email: `person-${id}@example.org`,
      lab: `labs-${1 + (id % SIZES.lab)}`,
    })),
    ...each("donor", (id) => ({
      "@type": "HumanDonor",
      aliases: [`donors:${id}`],
      organism: `organisms-${1 + (id % SIZES.organism)}`,
      lab: "labs-1",
      award: "awards-1",
      status: "released",
    })),
  ];
}

/** Through the API, as a job. Returns the seconds from the upload's start to the job's end. */
async function importRecords(send, records) {
  const form = formOf(records.map((record) => JSON.stringify(record)).join("\n"), {}, "all.ndjson");
  const elapsed = stopwatch();
  let [job] = (await send("/items/@@import", form))["@graph"];
  while (["submitted", "processing"].includes(job.status)) {
    await sleep(250);
    job = await send(job["@id"]);
  }
  assert.equal(job.status, "success", JSON.stringify([job.log, job.problems[0]]));
  return elapsed();
}

export async function openGraph({ server, site }) {
  const admin = clientOf(server, await addAdministrator(site));
  const { counts } = await admin("/counts");
  if (!counts.Lab) await importRecords(admin, lists());
  return {
    admin,
    held: counts.Biosample ?? 0,
    /** One in a hundred is left waiting, if asked. */
    load: (rows, someWaiting = false) =>
      importRecords(
        admin,
        rows.map((row) => ({
          "@type": "Biosample",
          ...submissionOf(row),
          accession: accessionOf(row.id),
          submitted_by: personUuid(row.submitted_by_id),
          status: someWaiting && row.id % 100 === 50 ? "in progress" : "released",
        })),
      ),
    /** Someone who submits for the first `labs` labs. */
    async addMember(labs) {
      const person = await addPerson(site, "member");
      const submits_for = each("lab", (id) => `labs-${id}`).slice(0, labs);
      await admin(`/${person.user.uuid}`, { submits_for }, "PATCH");
      return person;
    },
  };
}
