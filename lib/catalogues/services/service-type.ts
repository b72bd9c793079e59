import { wordsOf } from "#base/text";
import { anyOf, anyone, curators, keyHolder, owner, released } from "#core/access/rules";
import { loadLatest } from "#core/records/versions";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import { originProperty } from "#core/write/origins";
import { publicationUrl, readPublications } from "#formats/publications";
import { lookupIdOf } from "./biotools/address";
import { loadBiotools } from "./biotools/records";
import { keepBiotoolsInStep } from "./biotools/sync";
import { serviceShape } from "./service-shape";
import { serviceWorkflow, submitter } from "./workflow";

const insiders = anyOf(owner, keyHolder("read"), curators);

const joined = (parts: (string | undefined)[], separator: string) =>
  parts.filter(Boolean).join(separator);

const submitterName = ({
  submitter_first_name,
  submitter_last_name,
  submitter_affiliation,
}: DraftOf<"Service">) =>
  joined([joined([submitter_first_name, submitter_last_name], " "), submitter_affiliation], ", ");

const siteOf = (address: string) =>
  address
    .toLowerCase()
    .replace(/#.*/s, "")
    .replace(/^https?:\/\/(www\.)?|\/(index\.\w+)?$/g, "");

export const serviceType = defineType(serviceShape, {
  naming: {
    accession: { letters: "SV" },
    cited: { as: "Service", authors: ["responsible_pis"] },
    iri: "https://schema.org/SoftwareApplication",
    titleOf: ({ service_name }) => service_name,
    summary: "service_description",
  },
  access: {
    policy: {
      create: anyone,
      read: anyOf(released, insiders),
      edit: anyOf(submitter, curators),
      insiders,
    },
    issuesKeys: true,
  },
  lifecycle: { versioning: "reviewed", workflow: serviceWorkflow },
  writing: {
    async suggested(site, { user }) {
      if (!user) return {};
      const { first_name = "", last_name = "" } = site.types.narrow(
        await loadLatest(site, user.id),
        "User",
      ).properties;
      return { submitter_first_name: first_name, submitter_last_name: last_name };
    },
    keepsOrigin: true,
    afterWrite: keepBiotoolsInStep,
  },
  reading: {
    calculated: {
      submitter_name: { label: "Submitter", visibility: "insiders", own: submitterName },
      publications: {
        label: "Publication links",
        kind: "url",
        many: true,
        iri: "https://schema.org/citation",
        own: ({ publications_pmids = "" }) =>
          readPublications(publications_pmids).map(publicationUrl),
      },
      submitted_at: { label: "Submitted", kind: "date", sameAs: "date_created" },
      updated_at: { label: "Updated", kind: "date", sameAs: "date_modified" },
      biotools: { label: "bio.tools record", kind: "object", load: loadBiotools },
      submission_ip: originProperty("Source address", "address"),
      user_agent_hash: originProperty("User agent hash", "user_agent_hash"),
    },
    embedded: [
      "service_categories",
      "service_center",
      "responsible_pis",
      "edam_topics",
      "edam_operations",
      "submitted_by",
    ],
    facets: {
      service_categories: "Category",
      edam_topics: "Topic",
      edam_operations: "Operation",
      service_center: "Service centre",
      license: "Licence",
      register_as_elixir: "ELIXIR service",
    },
    columns: {
      service_categories: "Categories",
      service_center: "Service centre",
      license: "Licence",
      website_url: "Website",
    },
    highlights: ["service_categories", "edam_topics"],
  },
  curation: {
    submitter: (values) => ({
      name: submitterName(values),
      contact: {
        name: values.internal_contact_name ?? "",
        email: values.internal_contact_email ?? "",
      },
    }),
    fingerprints: ({ service_name = "", website_url = "", biotools_url }) => ({
      name: wordsOf(service_name).join(""),
      website: siteOf(website_url),
      "bio.tools entry": lookupIdOf(biotools_url),
    }),
  },
});
