// Requests to a managed biocollection, which its staff decide item by item.

import { count, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { administrators, anyOf, owner, signedIn } from "#core/access/rules";
import { strictWithin } from "#core/records/keys";
import type { Tx } from "#core/site";
import type { Plan, Written } from "#core/types/change";
import type { Combination, TargetOf } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { DraftOf, VersionOf } from "#core/types/values";
import { memberIds } from "#features/accounts/memberships";
import { quote, tellUser } from "#features/news/notify";
import { isHeldBy, itemIdsOf, settleCustody } from "../access/custody";
import { editors, staff, WRITERS } from "../access/rules";
import { INDIVIDUAL, VOUCHER } from "../shapes/names";
import { collectionRequestShape, REQUEST_KINDS } from "../shapes/requests";

type Request = DraftOf<"BiocollectionRequest">;

/** One of a request's records, and what has become of it. */
export type RequestItem = NonNullable<Request["items"]>[number];

export const isPending = ({ state }: RequestItem) => state === "requested" || state === "lent";

export const OF_INDIVIDUALS = ["taxon", "tag"] as const;
export const OF_VOUCHERS = ["catalog_number", "type_status"] as const;
export const OF_EITHER = ["date", "notes"] as const;
const CHANGEABLE = [...OF_INDIVIDUALS, ...OF_VOUCHERS, ...OF_EITHER];

export const newValues = (values: Request, names: Readonly<typeof CHANGEABLE>) =>
  Object.fromEntries(
    names.flatMap((name) => (values[`new_${name}`] ? [[name, values[`new_${name}`]]] : [])),
  );

/** Why this record cannot be asked for, if it cannot. */
function objectionTo(
  caller: Caller,
  { kind, biocollection }: Request,
  record: VersionOf<"Subject">,
  collectionId: number,
) {
  if (kind === "register") {
    if (record.type !== INDIVIDUAL) return "is not an individual";
    return passes(editors, caller, record) ? undefined : "is in a dataset that you may not edit";
  }
  if (record.type === VOUCHER)
    return record.properties.biocollection === biocollection
      ? undefined
      : "is not in this biocollection";
  return kind === "change" && isHeldBy(record, collectionId)
    ? undefined
    : "is not a voucher of this biocollection";
}

async function openRequests(
  _tx: Tx,
  caller: Caller,
  plans: Plan<Request>[],
  target: TargetOf,
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const { properties } = after;
    if (before) {
      properties.items ??= before.properties.items ?? [];
      continue;
    }
    const { records = [] } = properties;
    const collection = target(properties.biocollection);
    properties.items = records.map((record) => ({
      record,
      state: "requested",
    }));
    if (!collection || problems.length > 0) continue;
    if (!collection.properties.managed)
      problems.push({
        path: ["biocollection"],
        message: `${collection.title} is not managed here, so it takes no requests`,
      });
    if (properties.kind === "change" && Object.keys(newValues(properties, CHANGEABLE)).length === 0)
      problems.push({ path: ["new_taxon"], message: "Give at least one new value" });
    for (const record of records.flatMap((uuid) => target(uuid) ?? [])) {
      const objection = objectionTo(caller, properties, record, collection.item_id);
      if (objection)
        problems.push({ path: ["records"], message: `${quoted(record.title)} ${objection}` });
    }
  }
}

async function afterRequests(tx: Tx, written: Written<Request>[]): Promise<void> {
  await settleCustody(
    tx,
    await itemIdsOf(
      tx,
      written.flatMap(({ after }) => after.properties.records ?? []),
    ),
  );
  for (const { after } of written.filter(({ before }) => !before)) {
    for (const id of await memberIds(tx, [after.scope_id ?? 0], WRITERS))
      await tellUser(
        tx,
        id,
        after,
        "made",
        `The requester wrote:\n${quote(after.properties.message ?? "")}`,
      );
  }
}

/** A specimen can be lent to one person at a time. Anything else is asked for without regard to strangers. */
function openClaims({ biocollection, kind, items = [], requester }: Request): Combination[] {
  const message = "One of these records is in an open request of this kind already";
  return items
    .filter(isPending)
    .map(({ record }) => ({ field: "records", of: [biocollection, kind, record], message }))
    .flatMap((claim) => (kind === "sample" ? claim : strictWithin(requester, claim)));
}

export const collectionRequestType = defineType(collectionRequestShape, {
  naming: {
    titleOf: ({ kind, records = [] }) =>
      `${kind ? REQUEST_KINDS[kind] : "Request"}: ${count(records.length, "record")}`,
    summary: "message",
  },
  access: {
    policy: {
      create: signedIn,
      read: anyOf(owner, staff),
      list: signedIn,
      edit: administrators,
      insiders: anyOf(owner, staff),
    },
    scope: "biocollection",
  },
  lifecycle: {
    versioning: "live",
    workflow: {
      initial: "open",
      deciders: staff,
      states: {
        open: {
          label: "Open",
          tone: "attention",
          waiting: true,
          notice: "The biocollection's staff decide on each record, and the requester hears of it.",
        },
        closed: { label: "Closed" },
      },
      transitions: [],
    },
    holdsNothing: true,
  },
  writing: { prepare: openRequests, uniqueBy: openClaims, afterWrite: afterRequests },
  reading: {
    embedded: ["biocollection", "records", "requester"],
    columns: { biocollection: "Biocollection", requester: "Requester" },
    highlights: ["biocollection", "requester"],
    unlisted: true,
    views: { read: {}, write: { decide: "Take some of its records, or all, to a state" } },
  },
});
