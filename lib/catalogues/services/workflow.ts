import { anyOf, curators, keyHolder, owner } from "#core/access/rules";
import type { Workflow } from "#core/types/workflow";

export const submitter = anyOf(owner, keyHolder("write"));

const WAITING = ["submitted", "under_review"];

export const serviceWorkflow: Workflow = {
  initial: "submitted",
  trusted: curators,
  notify: ["submitter", "curators"],
  states: {
    draft: {
      label: "Draft",
      tone: "muted",
      incomplete: true,
      awaits: owner,
      discardable: true,
      unlisted: true,
      notice: "It has not been submitted yet.",
    },
    submitted: {
      label: "Submitted",
      tone: "attention",
      waiting: true,
      notice: "It is waiting for a curator.",
    },
    under_review: {
      label: "Under review",
      tone: "progress",
      waiting: true,
      notice: "A curator is looking at it.",
    },
    approved: { label: "Approved", released: true, notice: "It is public in the catalogue." },
    rejected: {
      label: "Rejected",
      tone: "refused",
      awaits: owner,
      notice: "It can be corrected and submitted again.",
    },
    deprecated: {
      label: "Deprecated",
      tone: "muted",
      released: true,
      unlisted: true,
      notice: "It is no longer offered. Its page stays, so that citations keep working.",
    },
  },
  transitions: [
    {
      name: "approve",
      label: "Approve",
      done: "approved",
      from: WAITING,
      to: "approved",
      who: curators,
      validates: true,
      notify: ["submitter", "curators"],
    },
    {
      name: "start-review",
      label: "Start review",
      done: "taken under review",
      from: ["submitted"],
      to: "under_review",
      who: curators,
      notify: ["submitter", "curators"],
    },
    {
      name: "reject",
      label: "Reject",
      done: "rejected",
      from: WAITING,
      to: "rejected",
      who: curators,
      reason: "required",
      notify: ["submitter", "curators"],
    },
    {
      name: "submit",
      label: "Submit for review",
      done: "submitted",
      from: ["draft", "rejected"],
      to: "submitted",
      who: anyOf(submitter, curators),
      validates: true,
      submits: true,
      notify: ["submitter", "curators"],
    },
    {
      name: "deprecate",
      label: "Deprecate",
      done: "deprecated",
      from: ["approved"],
      to: "deprecated",
      who: anyOf(submitter, curators),
      onReleased: true,
      reason: "optional",
      notify: ["submitter", "curators"],
      warning:
        "The service leaves the catalogue, though its page stays. Only a curator can bring it back.",
    },
    {
      name: "reinstate",
      label: "Reinstate",
      done: "reinstated",
      from: ["deprecated"],
      to: "approved",
      who: curators,
      onReleased: true,
      notify: ["submitter", "curators"],
    },
  ],
};
