// First stage of a write: lock what exists, check the caller, and start a plan for each change.

import { randomUUID } from "node:crypto";
import { forbidden, notFound, Refusal } from "#base/errors";
import { cleanText, inSentence } from "#base/text";
import type { Caller } from "../access/caller";
import { mayCreate, mayEdit, mayRead } from "../access/policy";
import { lockItems } from "../records/locks";
import { loadStandings, type Standing, schemaVersionOf, tagOf } from "../records/versions";
import type { Tx } from "../site";
import { type Change, type Creation, isCreation, type Plan, type Update } from "../types/change";
import type { ItemType } from "../types/item-type";
import type { Version } from "../types/version";

function firstVersion(
  type: ItemType,
  ownerId: number | undefined,
  now: Date,
  uuid: string = randomUUID(),
): Version {
  return {
    // The two ids and the accession are given out once the write is known to be good.
    id: 0,
    item_id: 0,
    accession: null,
    uuid,
    name: uuid,
    type: type.name,
    number: 1,
    revision: 1,
    status: type.workflow.initial,
    owner_id: ownerId ?? null,
    scope_id: null,
    subject_id: null,
    latest: true,
    deleted: false,
    retracted: false,
    grants: [],
    created_at: now,
    updated_at: now,
    released_at: null,
    title: "",
    schema_version: schemaVersionOf(type),
    properties: {},
    sheets: {},
  };
}

type Opening = Omit<Plan, "row" | "change" | "problems" | "changes" | "events" | "validating">;

function openCreation(tx: Tx, caller: Caller, change: Creation, now: Date): Opening {
  const type = tx.types.get(change.type);
  if (caller.key?.via === "api")
    throw forbidden("This key belongs to one record and cannot create others.");
  if (!mayCreate(type, caller)) throw forbidden(`You may not create ${inSentence(type.plural)}.`);
  return {
    type,
    after: firstVersion(type, change.ownerId ?? caller.user?.id, now, change.uuid),
    editing: true,
  };
}

/** A status on its own is a transition, and the workflow says who may take it. */
function isEdit({ input, computed, action, replace }: Update): boolean {
  const names = Object.keys({ ...input, ...computed });
  return (
    replace === true || names.some((name) => name !== "status") || (names.length === 0 && !action)
  );
}

function openUpdate(
  tx: Tx,
  caller: Caller,
  change: Update,
  standing: Standing | undefined,
  now: Date,
): Opening {
  if (!standing) throw notFound("This record no longer exists.");
  const { latest, released, highest } = standing;
  const type = tx.types.get(latest.type);
  const editing = isEdit(change);
  if (!(editing ? mayEdit : mayRead)(type, caller, latest)) {
    throw forbidden(`You may not change this ${inSentence(type.title)}.`);
  }
  if (change.expect !== undefined && change.expect !== tagOf(latest)) {
    throw new Refusal(
      412,
      `This ${inSentence(type.title)} has changed since you opened it. Nothing was saved.`,
    );
  }
  const after = { ...latest, revision: latest.revision + 1, updated_at: now };
  return {
    type,
    before: latest,
    released,
    highest,
    after,
    editing,
    reason: cleanText(change.reason ?? "") || undefined,
  };
}

export async function openPlans(tx: Tx, caller: Caller, changes: Change[]): Promise<Plan[]> {
  const itemIds = changes.flatMap((change) => (isCreation(change) ? [] : [change.itemId]));
  if (new Set(itemIds).size < itemIds.length)
    throw new Refusal(422, "A batch can change each record only once.");
  await lockItems(tx, itemIds);
  const standings = await loadStandings(tx, itemIds);
  const now = tx.moment ?? new Date();
  return changes.map((change, row) => {
    const opening = isCreation(change)
      ? openCreation(tx, caller, change, now)
      : openUpdate(tx, caller, change, standings.get(change.itemId), now);
    // Spreading is several times slower, which shows in an import.
    return Object.assign(opening, {
      row,
      change,
      validating: opening.editing,
      problems: [],
      changes: [],
      events: [],
    });
  });
}
