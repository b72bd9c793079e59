// What the types that a lab owns have in common.

import { anyOf, curators, member, released } from "#core/access/rules";
import type { Groups } from "#core/types/item-type";
import type { Workflow } from "#core/types/workflow";
import { refuseOthersPrefixes } from "./aliases";
import { ownedAudits } from "./audits";
import { labSubmitter, soleLabAndAward } from "./lab-members";
import type { OwnedFields } from "./shapes/shared-fields";

const workflow: Workflow = {
  initial: "in progress",
  trusted: curators,
  states: {
    "in progress": {
      label: "In progress",
      tone: "attention",
      waiting: true,
      discardable: true,
      notice: "Its lab can edit it until a curator releases it.",
    },
    released: { label: "Released", released: true, notice: "It is public." },
  },
  transitions: [
    {
      name: "release",
      label: "Release",
      done: "released",
      from: ["in progress"],
      to: "released",
      who: curators,
      validates: true,
      cascades: true,
      notify: ["submitter"],
    },
  ],
};

const withdrawal = {
  from: ["released"],
  who: curators,
  onReleased: true,
  reason: "optional",
  notify: ["submitter"],
} satisfies Partial<Workflow["transitions"][number]>;

/** What has an accession may have been cited, so it is withdrawn in the open rather than deleted. */
const citableWorkflow: Workflow = {
  ...workflow,
  states: {
    ...workflow.states,
    revoked: {
      label: "Revoked",
      tone: "refused",
      released: true,
      notice: "It was found to be faulty, and should not be used.",
    },
    replaced: {
      label: "Replaced",
      tone: "muted",
      released: true,
      unlisted: true,
      notice: "Another record has taken its place.",
    },
  },
  transitions: [
    ...workflow.transitions,
    {
      ...withdrawal,
      name: "revoke",
      label: "Revoke",
      done: "revoked",
      to: "revoked",
      warning: "Its page stays public, marked as revoked.",
    },
    {
      ...withdrawal,
      name: "replace",
      label: "Mark as replaced",
      done: "marked as replaced",
      to: "replaced",
      warning: "It leaves the search, though its page stays.",
    },
    {
      name: "reinstate",
      label: "Reinstate",
      done: "reinstated",
      from: ["revoked", "replaced"],
      to: "released",
      who: curators,
      onReleased: true,
      notify: ["submitter"],
    },
  ],
};

const editors = anyOf(labSubmitter, curators);
const insiders = anyOf(member(), curators);

export const ownedByLab = {
  access: {
    scope: "lab",
    policy: { create: editors, read: anyOf(released, insiders), edit: editors, insiders },
  },
  lifecycle: { versioning: "reviewed", workflow },
  writing: { defaults: soleLabAndAward, prepare: refuseOthersPrefixes },
  reading: {
    embedded: ["lab", "award", "submitted_by"],
    facets: { "lab.title": "Lab", "award.project": "Project" },
  },
  curation: { audits: ownedAudits },
} satisfies Partial<Groups<OwnedFields>>;

export const citableOwnedByLab = {
  ...ownedByLab,
  lifecycle: { ...ownedByLab.lifecycle, workflow: citableWorkflow },
};
