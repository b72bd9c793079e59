// A change to a shared entry that its author may not make, waiting for a curator.

import { sql } from "kysely";
import { isSame } from "#base/json";
import { inSentence } from "#base/text";
import type { Caller } from "#core/access/caller";
import { administrators, anyOf, curators, owner, signedIn } from "#core/access/rules";
import { loadedBy } from "#core/records/sql-property";
import { loadVersions } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import type { FieldChange, Written } from "#core/types/change";
import { link, prose, text } from "#core/types/fields";
import { defineType } from "#core/types/item-type";
import { defineShape } from "#core/types/shape";
import type { DraftOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import type { Workflow } from "#core/types/workflow";
import { write } from "#core/write/write";

export const CORRECTION = "Correction";
const PROPOSED = "proposed";

/** The event that holds a correction's old and new values, as an edit's does. */
export const PROPOSAL = "propose";

export const reasonField = prose({
  label: "Why it should change",
  hint: "A curator decides, so name your source if you have one.",
});

const loadChanges = loadedBy(sql`(
  select changes from events e join event_details on event_id = e.id where e.item_id = v.item_id and action = ${PROPOSAL})`);

/** The entry as it stands now, and what would change. */
export async function loadProposal(site: Site, correction: Version) {
  const [entry] = await loadVersions(
    site,
    sql`i.uuid = ${correction.properties.entry}::uuid and v.latest`,
  );
  if (!entry) throw new Error("A correction has lost its entry");
  const changes = (await loadChanges(site, [correction])).get(correction.id) ?? [];
  return { entry, changes: changes as FieldChange[] };
}

async function findObstacle(site: Site, correction: Version): Promise<string | undefined> {
  const { entry, changes } = await loadProposal(site, correction);
  const { title, fields } = site.types.get(entry.type);
  if (entry.deleted) return `The ${inSentence(title)} has been deleted.`;
  const overtaken = changes.find((change) =>
    [change.old, change.new].every((value) => !isSame(entry.properties[change.field], value)),
  );
  return (
    overtaken &&
    `${fields[overtaken.field]?.label ?? overtaken.field} has been changed since this was proposed. Edit the ${inSentence(title)} itself, and reject this.`
  );
}

const decision = { from: [PROPOSED], who: curators, notify: ["submitter" as const] };

const workflow: Workflow = {
  initial: PROPOSED,
  notify: ["curators"],
  states: {
    [PROPOSED]: {
      label: "Proposed",
      tone: "attention",
      waiting: true,
      notice: "Nothing changes until a curator accepts it.",
    },
    accepted: { label: "Accepted", notice: "The change has been made." },
    rejected: { label: "Rejected", tone: "refused" },
    withdrawn: { label: "Withdrawn", tone: "muted" },
  },
  transitions: [
    {
      ...decision,
      name: "accept",
      label: "Accept",
      done: "accepted",
      to: "accepted",
      guard: findObstacle,
    },
    {
      ...decision,
      name: "reject",
      label: "Reject",
      done: "rejected",
      to: "rejected",
      reason: "required",
    },
    {
      name: "withdraw",
      label: "Withdraw",
      done: "withdrawn",
      from: [PROPOSED],
      to: "withdrawn",
      who: owner,
    },
  ],
};

const correctionShape = defineShape({
  name: CORRECTION,
  collection: "corrections",
  title: "Correction",
  plural: "Corrections",
  description: "A proposed change to an entry that other people's records use.",
  fields: {
    name: text({ label: "Subject", required: true }),
    entry: link({ label: "Entry", linkTo: "Item", required: true }),
    reason: reasonField,
    proposer: link({ label: "Proposed by", linkTo: "User", required: true }),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    Correction: typeof correctionShape;
  }
}

const WAITING =
  "A correction of yours is waiting for this entry already. Withdraw that one first, under your work";

async function applyAccepted(
  tx: Tx,
  written: Written<DraftOf<"Correction">>[],
  caller: Caller,
): Promise<void> {
  for (const { after } of written.filter(({ transition }) => transition?.name === "accept")) {
    const { entry, changes } = await loadProposal(tx, after);
    const input = Object.fromEntries(changes.map((change) => [change.field, change.new]));
    await write(tx, caller, { itemId: entry.item_id, input, reason: after.properties.reason });
  }
}

const involved = anyOf(owner, curators);

export const correctionType = defineType(correctionShape, {
  naming: { titleOf: ({ name }) => name, summary: "reason" },
  access: {
    policy: {
      create: signedIn,
      read: involved,
      list: signedIn,
      edit: administrators,
      insiders: involved,
    },
    managed: true,
  },
  lifecycle: { versioning: "live", workflow, holdsNothing: true },
  writing: {
    uniqueBy: ({ entry, proposer }, status) =>
      status === PROPOSED ? [{ field: "entry", of: [entry, proposer], message: WAITING }] : [],
    afterWrite: applyAccepted,
  },
  reading: {
    calculated: { changes: { label: "Changes", kind: "object", many: true, load: loadChanges } },
    embedded: ["entry", "proposer"],
    columns: { entry: "Entry", proposer: "Proposed by" },
    unlisted: true,
  },
});
