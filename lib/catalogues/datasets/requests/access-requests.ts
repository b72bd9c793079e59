// Asking a restricted dataset's administrators for the right to read it.

import { sql } from "kysely";
import { type Caller, requireUser } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { passes, readable } from "#core/access/policy";
import { administrators, anyOf, owner, signedIn } from "#core/access/rules";
import { loadLatest, loadOfType } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import type { Written } from "#core/types/change";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { assignRole, memberIds } from "#features/accounts/memberships";
import { quote, tellUser } from "#features/news/notify";
import { managers, readers } from "../access/rules";
import { ACCESS_REQUEST } from "../shapes/names";
import { accessRequestShape } from "../shapes/requests";

const REQUESTED = "requested";

async function follow(
  tx: Tx,
  caller: Caller,
  { before, after, transition, reason }: Written<DraftOf<"AccessRequest">>,
): Promise<void> {
  const dataset = await loadLatest(tx, after.scope_id ?? 0);
  const requester = after.owner_id && (await loadLatest(tx, after.owner_id));
  if (!requester) return;
  if (!before) {
    const { use = "", description = "" } = after.properties;
    const asked = `${requester.title} wants it for ${use}, and wrote:\n${quote(description)}\n\nDecide on its page.`;
    for (const id of await memberIds(tx, [dataset.item_id], ["administrator"]))
      await tellUser(tx, id, dataset, "requested", asked);
  }
  if (transition?.name === "grant") {
    const members = await memberIds(
      tx,
      [dataset.item_id],
      ["administrator", "collaborator", "viewer"],
    );
    if (!members.includes(requester.item_id))
      await assignRole(tx, caller, dataset, requester, "viewer");
    await tellUser(
      tx,
      requester.item_id,
      dataset,
      "opened to you",
      "You can now read and download its records.",
    );
  }
  if (transition?.name === "refuse")
    await tellUser(
      tx,
      requester.item_id,
      dataset,
      "not opened to you",
      `The reason given:\n${quote(reason ?? "")}`,
    );
}

export const accessRequestType = defineType(accessRequestShape, {
  naming: { titleOf: ({ use = "" }) => `Access for ${use}`, summary: "description" },
  access: {
    policy: {
      create: signedIn,
      read: anyOf(owner, managers),
      list: signedIn,
      edit: administrators,
      insiders: anyOf(owner, managers),
    },
    scope: "dataset",
  },
  lifecycle: {
    versioning: "live",
    workflow: {
      initial: REQUESTED,
      states: {
        [REQUESTED]: {
          label: "Waiting",
          awaits: managers,
          tone: "attention",
          notice: "The dataset's administrators decide, and the requester hears of it.",
        },
        granted: { label: "Granted" },
        refused: { label: "Refused", tone: "refused" },
        withdrawn: { label: "Withdrawn", tone: "muted" },
      },
      transitions: [
        {
          name: "grant",
          label: "Grant access",
          done: "granted",
          from: [REQUESTED],
          to: "granted",
          who: managers,
        },
        {
          name: "refuse",
          label: "Refuse",
          done: "refused",
          from: [REQUESTED],
          to: "refused",
          who: managers,
          reason: "required",
        },
        {
          name: "withdraw",
          label: "Withdraw",
          done: "withdrawn",
          from: [REQUESTED],
          to: "withdrawn",
          who: owner,
        },
      ],
    },
    holdsNothing: true,
  },
  writing: {
    async prepare(_tx, caller, plans, target) {
      for (const { before, after, problems } of plans) {
        const dataset = target(after.properties.dataset);
        if (!before && dataset && passes(readers, caller, dataset))
          problems.push({ path: ["dataset"], message: "You can read this dataset already" });
      }
    },
    uniqueBy: ({ dataset, requester }, status) =>
      status === REQUESTED
        ? [
            {
              field: "dataset",
              of: [dataset, requester],
              message: "You have asked for this dataset already",
            },
          ]
        : [],
    async afterWrite(tx, written, caller) {
      for (const one of written) await follow(tx, caller, one);
    },
  },
  reading: {
    embedded: ["dataset", "requester"],
    columns: { dataset: "Dataset", requester: "Requester" },
    highlights: ["dataset", "requester"],
    unlisted: true,
  },
});

/** Those that wait: all of them for an administrator of the dataset, and otherwise the caller's own. */
export function waitingRequests(site: Site, caller: Caller, dataset: Version) {
  requireUser(caller);
  const visible = toSql(readable([site.types.get(ACCESS_REQUEST)], caller), "v");
  return loadOfType(
    site,
    ACCESS_REQUEST,
    sql`v.scope_id = ${dataset.item_id} and v.status = ${REQUESTED} and not v.deleted and ${visible}`,
  );
}
