// What a biocollection's staff do with each record of a request.

import { sql } from "kysely";
import { forbidden, invalid, invalidField, Refusal } from "#base/errors";
import { count, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { owner } from "#core/access/rules";
import { recordEvents } from "#core/records/events";
import { lockLatest } from "#core/records/locks";
import { bestMatch, findMatches, parseReference } from "#core/records/references";
import { loadVersions } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import { inTransaction } from "#core/site";
import type { Input } from "#core/types/change";
import { checkAll } from "#core/types/check";
import { choice, list, prose, text, textMap } from "#core/types/fields";
import type { VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { loadUser } from "#features/accounts/accounts";
import { quote, tellUser } from "#features/news/notify";
import { isHeldBy } from "../access/custody";
import { editors, onBehalfOf, staff } from "../access/rules";
import { COLLECTION_REQUEST, SUBJECT, VOUCHER } from "../shapes/names";
import type { ItemState } from "../shapes/requests";
import { ITEM_STATES, type REQUEST_KINDS } from "../shapes/requests";
import type { RequestItem } from "./collection-requests";
import {
  isPending,
  newValues,
  OF_EITHER,
  OF_INDIVIDUALS,
  OF_VOUCHERS,
} from "./collection-requests";

type Request = VersionOf<"BiocollectionRequest">;

const OUTCOMES: Record<keyof typeof REQUEST_KINDS, ItemState[]> = {
  register: ["registered"],
  change: ["applied"],
  sample: ["lent", "donated"],
  data: ["supplied"],
};

/** The states to which the caller can take one item now. */
export function nextStates(caller: Caller, request: Request, { state }: RequestItem): ItemState[] {
  const decides = passes(staff, caller, request);
  if (state === "lent") return decides ? ["returned"] : [];
  if (state !== "requested") return [];
  const { kind } = request.properties;
  const states: ItemState[] = decides ? [...(kind ? OUTCOMES[kind] : []), "refused"] : [];
  return caller.user?.id === request.owner_id ? [...states, "withdrawn"] : states;
}

async function applyChange(
  tx: Tx,
  caller: Caller,
  { properties, scope_id }: Request,
  record: Version,
): Promise<void> {
  const individual = record.subject;
  const own = newValues(properties, [...OF_EITHER, ...(individual ? OF_VOUCHERS : OF_INDIVIDUALS)]);
  const ofIndividual = individual ? newValues(properties, OF_INDIVIDUALS) : {};
  if (individual && Object.keys(ofIndividual).length > 0 && !isHeldBy(individual, scope_id ?? 0))
    throw new Refusal(
      409,
      `The individual of ${quoted(record.title)} is not in this biocollection's charge, so only its owners can change it.`,
    );
  // A request says nothing of who identified it, or when.
  const options = { skipRules: true };
  await write(tx, onBehalfOf(caller), { itemId: record.item_id, input: own }, options);
  if (individual)
    await write(
      tx,
      onBehalfOf(caller),
      { itemId: individual.item_id, input: ofIndividual },
      options,
    );
}

async function carryOut(
  tx: Tx,
  caller: Caller,
  request: Request,
  uuid: string,
  { state, catalog_number }: { state: ItemState; catalog_number: string | null },
): Promise<void> {
  if (state !== "registered" && state !== "applied") return;
  const [record] = await loadVersions(tx, sql`i.uuid = ${uuid}::uuid and not v.deleted`);
  if (!record) throw new Refusal(409, "One of the records has been deleted. Refuse that one.");
  if (state === "applied") return applyChange(tx, caller, request, record);
  const user = await loadUser(tx, request.owner_id ?? 0);
  if (!passes(editors, { user }, record))
    throw new Refusal(
      409,
      `The requester may no longer edit ${quoted(record.title)}. Refuse that one.`,
    );
  const input = {
    dataset: tx.types.narrow(record, SUBJECT).properties.dataset,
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
  /** By the record's uuid. */
  catalog_numbers: textMap({ label: "Catalogue numbers" }),
};

/** Those that `records` names or, without it, all that can take the step. */
async function chooseItems(
  tx: Tx,
  caller: Caller,
  request: Request,
  state: ItemState,
  records: string[] | undefined,
): Promise<RequestItem[]> {
  const { items = [] } = request.properties;
  const able = items.filter((item) => nextStates(caller, request, item).includes(state));
  const names = (records ?? []).map((given) => parseReference(tx, given).name);
  const matchesOf = await findMatches(tx, caller, names);
  const named = names.map((name) => {
    const item = items.find(({ record }) => record === bestMatch(tx, matchesOf(name))?.item.uuid);
    if (!item) throw invalidField("records", `${quoted(name)} is not in this request`);
    return item;
  });
  const chosen = records ? [...new Set(named)] : able;
  if (chosen.length === 0 || chosen.some((item) => !able.includes(item)))
    throw new Refusal(409, `As things stand, that cannot be marked as ${state}.`);
  return chosen;
}

export function decideRequest(
  site: Site,
  caller: Caller,
  given: Version,
  input: Input,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const request = tx.types.narrow(await lockLatest(tx, given.item_id), COLLECTION_REQUEST);
    const { values, problems } = checkAll(decisionFields, input);
    const { state, records, reason, catalog_number, catalog_numbers } = values;
    if (!passes(state === "withdrawn" ? owner : staff, caller, request))
      throw forbidden(
        state === "withdrawn"
          ? "Only the requester can withdraw."
          : "Only the biocollection's staff can decide.",
      );
    if (!state || problems.length > 0) throw invalid(problems);
    const chosen = await chooseItems(tx, caller, request, state, records);
    if (catalog_number && chosen.length > 1)
      throw invalidField("catalog_number", "A catalogue number is for one record");
    for (const { record: uuid } of chosen) {
      const number = catalog_numbers?.[uuid] ?? catalog_number ?? null;
      await carryOut(tx, caller, request, uuid, { state, catalog_number: number });
    }
    const items = (request.properties.items ?? []).map((item) =>
      chosen.includes(item) ? { ...item, state, ...(reason && { reason }) } : item,
    );
    const change = {
      itemId: request.item_id,
      input: { status: items.some(isPending) ? "open" : "closed" },
      computed: { items },
    };
    const { after } = await write(tx, onBehalfOf(caller), change, { importing: true });
    const note = `${count(chosen.length, "record")} ${state}`;
    await recordEvents(tx, caller, [{ version: after, action: "decided", note }]);
    if (after.owner_id && state !== "withdrawn")
      await tellUser(
        tx,
        after.owner_id,
        after,
        "answered",
        `${note}.${reason ? ` The reason given:\n${quote(reason)}` : ""}`,
      );
  });
}
