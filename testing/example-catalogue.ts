import { anyOf, curators, owner, released, signedIn } from "#core/access/rules";
import type { Catalogue } from "#core/catalogue";
import { choice, integer, link, list, prose, text } from "#core/types/fields";
import { defineType } from "#core/types/item-type";
import { defineShape } from "#core/types/shape";
import { expanded } from "#core/types/values";
import type { Workflow } from "#core/types/workflow";

const shape = defineShape({
  name: "Protocol",
  collection: "protocols",
  title: "Protocol",
  plural: "Protocols",
  description: "A method that a lab shares with others.",
  fields: {
    name: text({ label: "Name", required: true }),
    kind: choice({ label: "Kind", options: ["staining", "extraction"], required: true }),
    method: prose({ label: "Method", required: true }),
    hours: integer({ label: "Hours needed", min: 1 }),
    reagents: list(text({ label: "Reagents" })),
    lab: link({ label: "Lab", linkTo: "Lab" }),
    remarks: prose({ label: "Remarks for the curator", visibility: "insiders" }),
  },
  steps: [
    { id: "method", title: "The method", fields: ["name", "kind", "method", "hours", "reagents"] },
    { id: "origin", title: "Where it comes from", fields: ["lab", "remarks"] },
  ],
});

const workflow: Workflow = {
  initial: "submitted",
  notify: ["curators"],
  states: {
    submitted: { label: "Submitted", tone: "attention", waiting: true },
    rejected: { label: "Rejected", tone: "refused", awaits: owner },
    approved: { label: "Approved", released: true },
  },
  transitions: [
    {
      name: "approve",
      label: "Approve",
      done: "approved",
      from: ["submitted"],
      to: "approved",
      who: curators,
      validates: true,
      notify: ["submitter"],
    },
    {
      name: "reject",
      label: "Reject",
      done: "rejected",
      from: ["submitted"],
      to: "rejected",
      who: curators,
      reason: "required",
      notify: ["submitter"],
    },
    {
      name: "resubmit",
      label: "Submit again",
      done: "submitted again",
      from: ["rejected"],
      to: "submitted",
      who: owner,
      submits: true,
      notify: ["curators"],
    },
  ],
};

const insiders = anyOf(owner, curators);

const protocol = defineType(shape, {
  naming: { titleOf: ({ name }) => name, summary: "method", accession: { letters: "PR" } },
  access: { policy: { create: signedIn, read: anyOf(released, insiders), edit: insiders } },
  lifecycle: { versioning: "reviewed", workflow },
  writing: {
    check: ({ kind, hours }) =>
      kind === "staining" && !hours ? [{ path: ["hours"], message: "Say how long it takes" }] : [],
  },
  reading: {
    calculated: {
      overnight: { label: "Runs overnight", kind: "boolean", own: ({ hours = 0 }) => hours > 10 },
    },
    embedded: ["lab"],
    facets: { kind: "Kind", overnight: "Runs overnight", "lab.title": "Lab" },
    columns: { kind: "Kind" },
  },
  curation: {
    audits: {
      reagents: {
        category: "no reagents",
        level: "WARNING",
        find: ({ reagents, lab }) =>
          reagents?.length ? [] : [`Ask ${expanded(lab)?.title ?? "its author"} for the reagents.`],
      },
    },
  },
});

export const protocols: Catalogue = {
  name: "protocols",
  title: "Protocols",
  summary: "Methods, each read by a curator before it is listed.",
  types: [protocol],
};
