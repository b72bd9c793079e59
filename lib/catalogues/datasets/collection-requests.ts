// Requests to a managed biocollection, which its staff decide item by item.

import { sql } from "kysely";
import { memberIds } from "#accounts/memberships";
import type { Caller } from "#core/access/caller";
import { holders, holdersOn } from "#core/access/grants";
import { passes } from "#core/access/policy";
import { administrators, anyOf, owner, signedIn } from "#core/access/rules";
import { forbidden, invalid, invalidField, Refusal } from "#core/errors";
import { inTransaction, type Site, type Tx } from "#core/site";
import { recordEvents } from "#core/store/events";
import { lockLatest } from "#core/store/open";
import type { Input, Plan, Written } from "#core/store/plan";
import { bestMatch, findMatches, parseReference } from "#core/store/references";
import { loadVersions, type Version } from "#core/store/versions";
import { write } from "#core/store/write";
import { count, quoted } from "#core/text";
import { checkAll } from "#core/types/check";
import { choice, list, prose, text } from "#core/types/fields";
import type { Declaration, TargetOf } from "#core/types/item-type";
import { asObjects, asText, asTexts, type JsonObject, type Properties } from "#core/types/json";
import { quote, tellUser } from "#core/workflow/notify";
import { itemIdsOf, settleCustody } from "./custody";
import { INDIVIDUAL, VOUCHER } from "./names";
import { CUSTODY, editors, onBehalfOf, staff, WRITERS } from "./rules";
import { collectionRequestShape, ITEM_STATES, REQUEST_KINDS } from "./shapes/requests";

const OUTCOMES: Record<string, string[]> = {
  register: ["registered"],
  change: ["applied"],
  sample: ["lent", "donated"],
  data: ["supplied"],
};

const isOpen = ({ state }: JsonObject) => state === "requested" || state === "lent";

/** The states to which the caller can take one item now. */
export function nextStates(caller: Caller, request: Version, { state }: JsonObject): string[] {
  const decides = passes(staff, caller, request);
  if (state === "lent") return decides ? ["returned"] : [];
  if (state !== "requested") return [];
  return [
    ...(decides ? [...(OUTCOMES[asText(request.properties.kind)] ?? []), "refused"] : []),
    ...(caller.user?.id === request.owner_id ? ["withdrawn"] : []),
  ];
}

const newValues = (values: Properties, names: string[]) =>
  Object.fromEntries(
    names.flatMap((name) => (values[`new_${name}`] ? [[name, values[`new_${name}`]]] : [])),
  );

const OF_INDIVIDUALS = ["taxon", "tag"];
const OF_VOUCHERS = ["catalog_number", "type_status"];
const OF_EITHER = ["date", "notes"];

/** Why this record cannot be asked for, if it cannot. */
function objectionTo(
  caller: Caller,
  { kind, biocollection }: Properties,
  record: Version,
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
  const held = holdersOn(record, CUSTODY.edit).includes(
    holders.members("administrator", collectionId),
  );
  return kind === "change" && held ? undefined : "is not a voucher of this biocollection";
}

async function openRequests(
  _tx: Tx,
  caller: Caller,
  plans: Plan[],
  target: TargetOf,
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const { properties } = after;
    if (before) {
      properties.items ??= before.properties.items ?? [];
      continue;
    }
    const collection = target(properties.biocollection);
    properties.items = asTexts(properties.records).map((record) => ({
      record,
      state: "requested",
    }));
    if (!collection || problems.length > 0) continue;
    if (!collection.properties.managed)
      problems.push({
        path: ["biocollection"],
        message: `${collection.title} is not managed here, so it takes no requests`,
      });
    if (
      properties.kind === "change" &&
      Object.keys(newValues(properties, [...OF_INDIVIDUALS, ...OF_VOUCHERS, ...OF_EITHER]))
        .length === 0
    )
      problems.push({ path: ["new_taxon"], message: "Give at least one new value" });
    for (const record of asTexts(properties.records).flatMap((uuid) => target(uuid) ?? [])) {
      const objection = objectionTo(caller, properties, record, collection.item_id);
      if (objection)
        problems.push({ path: ["records"], message: `${quoted(record.title)} ${objection}` });
    }
  }
}

async function afterRequests(tx: Tx, written: Written[]): Promise<void> {
  await settleCustody(
    tx,
    await itemIdsOf(
      tx,
      written.flatMap(({ after }) => asTexts(after.properties.records)),
    ),
  );
  for (const { after } of written.filter(({ before }) => !before)) {
    for (const id of await memberIds(tx, [after.scope_id ?? 0], WRITERS))
      await tellUser(
        tx,
        id,
        after,
        "made",
        `The requester wrote:\n${quote(asText(after.properties.message))}`,
      );
  }
}

export const collectionRequestType: Declaration = {
  ...collectionRequestShape,
  versioning: "live",
  scope: "biocollection",
  apart: true,
  holdsNothing: true,
  titleOf: ({ kind, records }) =>
    `${REQUEST_KINDS[kind as keyof typeof REQUEST_KINDS]}: ${count(asTexts(records).length, "record")}`,
  summary: "message",
  policy: {
    create: signedIn,
    read: anyOf(owner, staff),
    list: signedIn,
    edit: administrators,
    insiders: anyOf(owner, staff),
  },
  workflow: {
    initial: "open",
    deciders: staff,
    states: {
      open: {
        label: "Open",
        tone: "attention",
        waiting: true,
        notice: "The biocollection's staff decide on each record, and you will hear when they do.",
      },
      closed: { label: "Closed" },
    },
    transitions: [],
  },
  views: { read: {}, write: { decide: "Take some of its records, or all, to a state" } },
  uniqueBy: ({ biocollection, kind, items }) =>
    asObjects(items)
      .filter(isOpen)
      .map(({ record }) => ({
        field: "records",
        of: [biocollection, kind, record],
        message: "One of these records is in an open request of this kind already",
      })),
  embedded: ["biocollection", "records", "requester"],
  columns: { biocollection: "Biocollection", requester: "Requester" },
  highlights: ["biocollection", "requester"],
  prepare: openRequests,
  afterWrite: afterRequests,
};

async function applyChange(
  tx: Tx,
  caller: Caller,
  { properties }: Version,
  record: Version,
): Promise<void> {
  const [individual] =
    record.type === VOUCHER ? await itemIdsOf(tx, [asText(record.properties.individual)]) : [];
  const own = newValues(properties, [...OF_EITHER, ...(individual ? OF_VOUCHERS : OF_INDIVIDUALS)]);
  const ofIndividual = individual ? newValues(properties, OF_INDIVIDUALS) : {};
  // A request says nothing of who identified it, or when.
  const options = { skipRules: true };
  await write(tx, onBehalfOf(caller), { itemId: record.item_id, input: own }, options);
  if (individual)
    await write(tx, onBehalfOf(caller), { itemId: individual, input: ofIndividual }, options);
}

async function carryOut(
  tx: Tx,
  caller: Caller,
  request: Version,
  uuid: string,
  { state, catalog_number }: Properties,
): Promise<void> {
  if (state !== "registered" && state !== "applied") return;
  const [record] = await loadVersions(tx, sql`i.uuid = ${uuid}::uuid and not v.deleted`);
  if (!record) throw new Refusal(409, "One of the records has been deleted. Refuse that one.");
  if (state === "applied") return applyChange(tx, caller, request, record);
  const input = {
    dataset: record.properties.dataset,
    individual: uuid,
    biocollection: request.properties.biocollection,
    catalog_number,
  };
  await write(tx, onBehalfOf(caller), { type: VOUCHER, input });
}

const decisionFields = {
  state: choice({ label: "State", options: ITEM_STATES, required: true }),
  records: list(text({ label: "Records" }), 200),
  reason: prose({
    label: "Reason",
    missing: "Give a reason, so that the requester knows why",
    required: true,
    when: ({ state }) => state === "refused",
  }),
  catalog_number: text({ label: "Catalogue number", max: 191 }),
};

/** Those that `records` names or, without it, all that can take the step. */
async function chooseItems(
  tx: Tx,
  caller: Caller,
  request: Version,
  { state, records }: Properties,
): Promise<JsonObject[]> {
  const items = asObjects(request.properties.items);
  const able = items.filter((item) => nextStates(caller, request, item).includes(asText(state)));
  const names = asTexts(records).map((given) => parseReference(tx, given).name);
  const matchesOf = await findMatches(tx, caller, names);
  const named = names.map((name) => {
    const item = items.find(({ record }) => record === bestMatch(tx, matchesOf(name))?.item.uuid);
    if (!item) throw invalidField("records", `${quoted(name)} is not in this request`);
    return item;
  });
  const chosen = records ? [...new Set(named)] : able;
  if (chosen.length === 0 || chosen.some((item) => !able.includes(item)))
    throw new Refusal(409, `As things stand, that cannot be marked as ${asText(state)}.`);
  return chosen;
}

export function decideRequest(
  site: Site,
  caller: Caller,
  given: Version,
  input: Input,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const request = await lockLatest(tx, given.item_id);
    const { values, problems } = checkAll(decisionFields, input);
    const { state = "", reason, catalog_number } = values;
    if (!passes(state === "withdrawn" ? owner : staff, caller, request))
      throw forbidden(
        state === "withdrawn"
          ? "Only the requester can withdraw."
          : "Only the biocollection's staff can decide.",
      );
    if (problems.length > 0) throw invalid(problems);
    const chosen = await chooseItems(tx, caller, request, values);
    if (catalog_number && chosen.length > 1)
      throw invalidField("catalog_number", "A catalogue number is for one record");
    for (const { record } of chosen) await carryOut(tx, caller, request, asText(record), values);
    const items = asObjects(request.properties.items).map((item) =>
      chosen.includes(item) ? { ...item, state, ...(reason && { reason }) } : item,
    );
    const change = {
      itemId: request.item_id,
      input: { status: items.some(isOpen) ? "open" : "closed" },
      computed: { items },
    };
    const { after } = await write(tx, onBehalfOf(caller), change, { importing: true });
    const note = `${count(chosen.length, "record")} ${asText(state)}`;
    await recordEvents(tx, caller, [{ version: after, action: "decided", note }]);
    if (after.owner_id && state !== "withdrawn")
      await tellUser(
        tx,
        after.owner_id,
        after,
        "answered",
        `${note}.${reason ? ` The reason given:\n${quote(asText(reason))}` : ""}`,
      );
  });
}
