import { DAY_MS, dayOf } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Tx } from "#core/site";
import { write, writeAll } from "#core/write/write";
import { addComment } from "#features/curation/comments";
import type { Cast, Demo, Samples } from "#features/site/demo";
import { daysAgo } from "#features/site/demo";
import { storeOntology } from "../edam/store";
import { CENTRES, INVESTIGATORS, SAMPLES, type Sample } from "./samples";
import { sampleOntology } from "./topics";

const MARKS = [
  '<path d="M14 40c9-26 27 10 36-16M14 24c9 26 27-10 36 16" fill="none" stroke="#fff" stroke-width="4" stroke-linecap="round"/>',
  '<g fill="#fff"><circle cx="22" cy="24" r="6"/><circle cx="42" cy="28" r="8"/><circle cx="28" cy="44" r="5"/></g>',
  '<path d="M17 46V34m10 12V18m10 28V28m10 18v-7" stroke="#fff" stroke-width="5" stroke-linecap="round"/>',
  '<g fill="none" stroke="#fff" stroke-width="4"><circle cx="25" cy="32" r="11"/><circle cx="39" cy="32" r="11"/></g>',
  '<path d="M14 32h10V20h26M24 32v12h12v-7h14M36 44v5h14" fill="none" stroke="#fff" stroke-width="4" stroke-linejoin="round"/>',
];

function logo(index: number) {
  const background = `<rect width="64" height="64" fill="hsl(${(170 + index * 67) % 360} 42% 40%)"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">${background}${MARKS[index % MARKS.length]}</svg>`;
  return { href: `data:image/svg+xml;base64,${btoa(svg)}` };
}

function answers(sample: Sample, index: number, investigator: string | undefined) {
  const website = `https://${sample.name.toLowerCase().replaceAll(" ", "-")}.example.org`;
  return {
    date_of_entry: dayOf(new Date(Date.now() - sample.daysAgo * DAY_MS)),
    submitter_first_name: "Sam",
    submitter_last_name: "Sample",
    submitter_affiliation: "Example University",
    register_as_elixir: index % 3 === 0,
    service_name: sample.name,
    service_description: `${sample.about} (A sample record.)`,
    year_established: sample.year,
    service_categories: sample.categories,
    edam_topics: sample.topics.map((number) => `topic_${number}`),
    edam_operations: sample.operations.map((number) => `operation_${number}`),
    // 10.5555 is the prefix that Crossref keeps for examples.
    publications_pmids: `10.5555/sample.${sample.year}.${index + 1}`,
    logo: index % 4 === 3 ? undefined : logo(index),
    responsible_pis: [investigator],
    host_institute: INVESTIGATORS[sample.centre]?.institute,
    service_center: CENTRES[sample.centre]?.short_name,
    public_contact_email: "help@example.org",
    internal_contact_name: "Sam Sample",
    internal_contact_email: "submitter@example.org",
    website_url: `${website}/`,
    terms_of_use_url: `${website}/terms`,
    license: sample.license,
    kpi_monitoring: "yes",
    kpi_start_year: String(sample.year),
    data_protection_consent: true,
    status: sample.fate === "draft" ? "draft" : undefined,
  };
}

async function playOut(
  tx: Tx,
  { submitter, curator }: Cast,
  { fate, about, daysAgo: began, wait = 0 }: Sample,
  itemId: number,
): Promise<void> {
  const [opened, decided] = [daysAgo(tx, began - wait / 2), daysAgo(tx, began - wait)];
  const act = (caller: Caller, action: string, reason?: string, when = decided) =>
    write(when, caller, { itemId, action, reason });
  if (fate === "submitted" || fate === "draft") return;
  const { after } = await act(curator, "start-review", undefined, opened);
  if (fate === "under_review") {
    await addComment(opened, curator, after, {
      comment: "Do people need an account to use it? The description does not say.",
    });
    await addComment(decided, submitter, after, {
      comment: "Only for jobs of more than 500 spectra. Shall I add that?",
    });
  } else if (fate === "rejected") {
    await act(
      curator,
      "reject",
      "The terms of use do not name a licence. Please choose one, and state it on that page too.",
    );
  } else await act(curator, "approve");
  if (fate === "deprecated")
    await act(
      submitter,
      "deprecate",
      "The arrays that it supported are no longer made.",
      daysAgo(tx, 12),
    );
  if (fate !== "updated") return;
  const service_description = `${about.replace("bacterial", "bacterial and archaeal")} Plasmids are now reported separately. (A sample record.)`;
  await write(daysAgo(tx, 2), submitter, {
    itemId,
    input: { service_description, license: "apache2", edam_topics: ["topic_0622", "topic_3174"] },
  });
}

export const loadSampleServices: Demo = async (tx, cast) => {
  await storeOntology(tx, sampleOntology);
  await writeAll(
    tx,
    cast.curator,
    CENTRES.map((input) => ({ type: "ServiceCenter", input })),
  );
  const investigators = await writeAll(
    tx,
    cast.curator,
    INVESTIGATORS.map((input) => ({ type: "PrincipalInvestigator", input })),
  );
  for (const [index, sample] of SAMPLES.entries()) {
    const input = answers(sample, index, investigators[sample.centre]?.after.uuid);
    const { after } = await write(daysAgo(tx, sample.daysAgo), cast.submitter, {
      type: "Service",
      input,
    });
    await playOut(tx, cast, sample, after.item_id);
  }
};

export const samples: Samples = { load: loadSampleServices };
