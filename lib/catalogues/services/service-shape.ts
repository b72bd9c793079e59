import { z } from "zod";
import { keysOf } from "#base/collections";
import { asList } from "#base/json";
import { dayOf, quoted } from "#base/text";
import {
  boolean,
  choice,
  date,
  email,
  file,
  integer,
  link,
  list,
  prose,
  term,
  text,
  url,
} from "#core/types/fields";
import { defineShape, type Fields } from "#core/types/shape";
import type { Draft, Follow } from "#core/types/values";
import { isPublicationId, readPublications } from "#formats/publications";
import { BIOTOOLS_PREFIX, readToolId, toolAddress } from "./biotools/address";
import type { BiotoolsRecord } from "./biotools/records";

export const MOST_EDAM_TERMS = 6;
const MOST_PUBLICATIONS = 50;
const HTTPS = "https://";
const SCHEMA = "https://schema.org/";

/** Stored as one comma-separated text; scripts may send a list. */
const publications = {
  ...prose({
    label: "Publications",
    hint: "PubMed ids or DOIs, separated by commas or one to a line.",
    required: true,
    missing: "Enter at least one PubMed id or DOI",
  }),
  max: undefined,
  schema: z.preprocess(
    (value) =>
      Array.isArray(value) || typeof value === "number" ? [value].flat().join("\n") : value,
    z
      .string("Publications must be text")
      .max(20_000, { abort: true, error: "Publications is far too long" })
      .superRefine((value, context) => {
        const entries = readPublications(value);
        const mistakes = entries
          .filter((entry) => !isPublicationId(entry))
          .map((entry) => `${quoted(entry)} is neither a PubMed id nor a DOI`);
        if (entries.length === 0) mistakes.push("Enter at least one PubMed id or DOI");
        if (entries.length > MOST_PUBLICATIONS)
          mistakes.unshift(
            `Publications can have at most ${MOST_PUBLICATIONS} entries (now ${entries.length})`,
          );
        for (const message of mistakes.slice(0, 5)) context.addIssue({ code: "custom", message });
      })
      .overwrite((value) => readPublications(value.slice(0, 20_000)).join(", ")),
  ),
};

const is_toolbox = boolean({ label: "Part of a toolbox", default: false });

const responsible_pis = list(
  link({
    label: "Responsible principal investigators",
    linkTo: "PrincipalInvestigator",
    required: true,
    hint: "If yours is not listed, choose “Associated partner”.",
    missing: "Choose at least one principal investigator",
    iri: `${SCHEMA}accountablePerson`,
  }),
);

const kpi_monitoring = choice({
  label: "KPI monitoring",
  hint: "Whether you measure use, such as visits, downloads or citations.",
  options: { yes: "In place", planned: "Planned" },
  required: true,
  missing: "Say whether KPI monitoring is in place or planned",
  visibility: "insiders",
});

/** The answers that decide whether another question is asked. */
type Deciding = Draft<{
  is_toolbox: typeof is_toolbox;
  responsible_pis: typeof responsible_pis;
  kpi_monitoring: typeof kpi_monitoring;
}>;

const general = {
  submitter_first_name: text({
    label: "Submitter's first name",
    question: "Your first name",
    min: 2,
    max: 100,
    required: true,
    visibility: "insiders",
    autocomplete: "given-name",
  }),
  submitter_last_name: text({
    label: "Submitter's last name",
    question: "Your last name",
    min: 2,
    max: 100,
    required: true,
    visibility: "insiders",
    autocomplete: "family-name",
  }),
  submitter_affiliation: text({
    label: "Submitter's affiliation",
    question: "Your affiliation",
    hint: "Your institute or organisation.",
    min: 2,
    max: 300,
    required: true,
    visibility: "insiders",
    autocomplete: "organization",
  }),
  date_of_entry: date({
    label: "Date of entry",
    required: true,
    default: () => dayOf(new Date()),
  }),
  register_as_elixir: boolean({ label: "Also register as an ELIXIR service", default: false }),
};

const masterData = {
  service_name: text({ label: "Service name", min: 3, max: 300, required: true }),
  service_description: prose({
    label: "Description",
    hint: "What it does and for whom, in at least 50 characters.",
    min: 50,
    required: true,
    missing: "Enter a description",
    iri: `${SCHEMA}description`,
  }),
  year_established: integer({
    label: "Year established",
    min: 1900,
    max: () => new Date().getFullYear(),
    required: true,
  }),
  service_categories: list(
    link({
      label: "Categories",
      linkTo: "ServiceCategory",
      required: true,
      missing: "Choose at least one category",
      iri: `${SCHEMA}applicationCategory`,
    }),
  ),
  is_toolbox,
  toolbox_name: text({
    label: "Toolbox name",
    max: 200,
    required: true,
    when: (values: Deciding) => values.is_toolbox === true,
  }),
  edam_topics: list(
    term({
      label: "EDAM topics",
      hint: `The scientific domain. Up to ${MOST_EDAM_TERMS}.`,
      vocabulary: "edam-topic",
      iri: `${SCHEMA}about`,
    }),
    MOST_EDAM_TERMS,
  ),
  edam_operations: list(
    term({
      label: "EDAM operations",
      hint: `What the service does. Up to ${MOST_EDAM_TERMS}.`,
      vocabulary: "edam-operation",
      iri: `${SCHEMA}featureList`,
    }),
    MOST_EDAM_TERMS,
  ),
  user_knowledge_required: prose({ label: "Knowledge that users need" }),
  publications_pmids: publications,
  logo: file({ label: "Logo", hint: "PNG, JPEG or SVG.", accept: "image" }),
};

const responsibilities = {
  responsible_pis,
  associated_partner_note: prose({
    label: "About the associated partner",
    hint: "Their name and institution.",
    required: true,
    missing: "Say who the associated partner is",
    // A form asks this of answers that have not been checked yet.
    when: (values: Deciding, linked: Follow) =>
      asList(values.responsible_pis).some(
        (uuid) => linked<"PrincipalInvestigator">(uuid)?.is_associated_partner === true,
      ),
  }),
  host_institute: text({ label: "Host institute", max: 300, required: true }),
  service_center: link({
    label: "Service centre",
    linkTo: "ServiceCenter",
    required: true,
    missing: "Choose a service centre",
    iri: `${SCHEMA}provider`,
  }),
  public_contact_email: email({
    label: "Public contact email",
    hint: "Where users can ask for help.",
    required: true,
    iri: `${SCHEMA}email`,
  }),
  internal_contact_name: text({
    label: "Internal contact name",
    max: 200,
    required: true,
    visibility: "sealed",
  }),
  internal_contact_email: email({
    label: "Internal contact email",
    hint: "We write here about the review.",
    required: true,
    visibility: "sealed",
  }),
};

const biotoolsAddress = url({
  label: "bio.tools entry",
  hint: `Starts with ${BIOTOOLS_PREFIX}`,
  prefix: BIOTOOLS_PREFIX,
  tidy(value) {
    const id = readToolId(value);
    return id ? toolAddress(id) : value;
  },
});

const websites = {
  website_url: url({
    label: "Website",
    prefix: HTTPS,
    required: true,
    missing: "Enter the website's address",
    iri: `${SCHEMA}url`,
  }),
  terms_of_use_url: url({
    label: "Terms of use",
    hint: "The address of the page that states them.",
    prefix: HTTPS,
    required: true,
    missing: "Enter the address of the terms of use",
    iri: `${SCHEMA}usageInfo`,
  }),
  license: term({
    label: "Licence",
    hint: "Search by name or SPDX id, or choose “Other” or “Not applicable”.",
    vocabulary: "spdx",
    required: true,
    missing: "Choose a licence",
    iri: `${SCHEMA}license`,
  }),
  github_url: url({
    label: "GitHub repository",
    hint: "Starts with https://github.com/",
    prefix: "https://github.com/",
    iri: `${SCHEMA}codeRepository`,
  }),
  biotools_url: {
    ...biotoolsAddress,
    schema: biotoolsAddress.schema.refine(
      (value) => typeof value === "string" && readToolId(value),
      `bio.tools entry must name one tool, like ${toolAddress("my_tool")}`,
    ),
  },
  fairsharing_url: url({
    label: "FAIRsharing entry",
    hint: "Starts with https://fairsharing.org/",
    prefix: "https://fairsharing.org/",
  }),
  other_registry_url: url({ label: "Entry in another registry", prefix: HTTPS }),
};

const indicators = {
  kpi_monitoring,
  kpi_start_year: text({
    label: "Monitored since",
    hint: "A year, or a few words.",
    max: 100,
    required: true,
    missing: "Say since when you monitor KPIs",
    when: (values: Deciding) => values.kpi_monitoring === "yes",
    visibility: "insiders",
  }),
};

const outreach = {
  keywords_uncited: prose({
    label: "Keywords for finding mentions",
    hint: "Names under which papers mention the service without citing it.",
    visibility: "insiders",
  }),
  keywords_seo: prose({
    label: "Search keywords",
    hint: "Help people and search engines find the listing.",
    iri: `${SCHEMA}keywords`,
  }),
  survey_participation: boolean({
    label: "Take part in user surveys",
    default: true,
    visibility: "insiders",
  }),
  comments: prose({ label: "Notes for the office", visibility: "insiders" }),
};

const consent = {
  data_protection_consent: boolean({
    label: "Consent given",
    question: "I consent to the storage of these details",
    required: true,
    visibility: "insiders",
    missing: "Give your consent, or we cannot store the submission",
  }),
};

const step = <F extends Fields>(id: string, title: string, fields: F, intro?: string) => ({
  id,
  title,
  intro,
  fields: keysOf(fields),
});

export const serviceShape = defineShape({
  name: "Service",
  collection: "services",
  title: "Service",
  plural: "Services",
  description: "A tool, database or other resource that a centre runs for the community.",
  fields: {
    ...general,
    ...masterData,
    ...responsibilities,
    ...websites,
    ...indicators,
    ...outreach,
    ...consent,
    submitted_by: link({
      label: "Account",
      linkTo: "User",
      serverDefault: "caller",
      guarded: true,
      visibility: "insiders",
    }),
  },
  steps: [
    step("general", "General", general),
    step("service", "About the service", masterData),
    step("responsibilities", "Responsibilities", responsibilities),
    step("links", "Websites and links", websites),
    step("kpis", "Key performance indicators", indicators),
    step("outreach", "Discoverability and outreach", outreach),
    step(
      "consent",
      "Consent",
      consent,
      "We store what you entered to run this registry, and publish it once the service is approved, except for the answers marked as not public. To look into abuse, administrators can also see your network address and a hash of your browser's name.",
    ),
  ],
});

declare module "#core/types/values" {
  interface KnownTypes {
    Service: typeof serviceShape & { calculated: { biotools: BiotoolsRecord } };
  }
}
