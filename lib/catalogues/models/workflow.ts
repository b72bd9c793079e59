import { sql } from "kysely";
import { holders, OWN } from "#core/access/grants";
import { curators } from "#core/access/rules";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import type { Workflow } from "#core/types/workflow";
import { modelOwner } from "./rights";
import { BEGIN_CURATION, REJECT, UNDER_CURATION, UNPUBLISHED } from "./states";

async function lacksCurator({ db }: Site): Promise<string | undefined> {
  const curator = await db
    .selectFrom("accounts")
    .select("user_id")
    .where(sql<boolean>`'curator' = any(roles)`)
    .where("removed_at", "is", null)
    .executeTakeFirst();
  return curator ? undefined : "This site has no curator yet. Ask an administrator to appoint one.";
}

/** Once curation has begun, only curators can add a revision. One that was deleted again does not count. */
async function curatorHasRevised({ db }: Site, { item_id }: Version): Promise<string | undefined> {
  const { rows } = await sql`
    select from versions v where item_id = ${item_id} and not retracted
    and (select min(id) from events where item_id = v.item_id and version = v.number)
      > (select max(id) from events where item_id = v.item_id and action = ${BEGIN_CURATION})`.execute(
    db,
  );
  return rows.length > 0
    ? "A curator has added a revision, so the curation can no longer be rejected."
    : undefined;
}

export const modelWorkflow: Workflow = {
  initial: UNPUBLISHED,
  states: {
    [UNPUBLISHED]: {
      label: "Unpublished",
      tone: "muted",
      // One that was uploaded without an account has nobody else to take it further.
      waiting: { on: "item", permission: OWN, holders: [holders.curators] },
      awaits: ({ user }) =>
        user !== undefined && { on: "item", permission: OWN, holders: [holders.user(user.id)] },
      settledAt: ({ accession }, total) => (total === 1 ? `/models/${accession}/` : undefined),
      notice:
        "Only its owner and those it is shared with can see it. To have it published, its owner begins its curation.",
    },
    [UNDER_CURATION]: {
      label: "Under curation",
      tone: "attention",
      waiting: true,
      next: UNDER_CURATION,
      notice: "Only curators can change it now.",
    },
    published: { label: "Published", released: true, next: UNDER_CURATION },
  },
  transitions: [
    {
      name: BEGIN_CURATION,
      label: "Begin curation",
      done: "sent for curation",
      from: [UNPUBLISHED],
      to: UNDER_CURATION,
      who: modelOwner,
      warning:
        "From now on only curators can change the model. Nobody can delete it or its revisions, and sharing of future revisions ends. Only a curator can undo this.",
      guard: lacksCurator,
      notify: ["curators", "submitter"],
    },
    {
      name: "publish",
      label: "Publish",
      done: "published",
      from: [UNDER_CURATION],
      to: "published",
      who: curators,
      warning: "Anyone will be able to read and download this revision. That cannot be undone.",
      notify: ["submitter"],
    },
    {
      name: REJECT,
      label: "Reject",
      done: "handed back",
      from: [UNDER_CURATION],
      to: UNPUBLISHED,
      who: curators,
      reason: "required",
      guard: curatorHasRevised,
      notify: ["submitter"],
    },
  ],
};
