// Data-use terms. They govern use, not access, and cover all versions of an entry.

import { sql } from "kysely";
import { z } from "zod";
import { invalidField, notFound, Refusal } from "#base/errors";
import { mapInSlices } from "#base/slices";
import { dayOf, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { newestReadable } from "#core/access/policy";
import { recordEvents } from "#core/records/events";
import { ACCESSIONS } from "#core/records/keys";
import { inTransaction, type Site, type Tx } from "#core/site";
import { formatDay } from "#core/types/display";
import { oneOf } from "#db/conditions";
import { SEQUENCE } from "../organisms/organisms";
import { lockOwnEntries, tidyAccession } from "./find-entries";

export type Terms = { type: "OPEN" } | { type: "RESTRICTED"; restrictedUntil: string };

export const today = () => dayOf(new Date());

export function latestRestriction(): string {
  const [year, rest] = [Number(today().slice(0, 4)) + 1, today().slice(4)];
  return year + rest.replace("-02-29", "-02-28");
}

export function readTerms(type: unknown, until: unknown): Terms {
  if (type === "OPEN") return { type };
  if (type !== "RESTRICTED")
    throw invalidField("dataUseTermsType", "The data-use terms must be OPEN or RESTRICTED", 400);
  const restrictedUntil = z.iso.date().safeParse(until).data;
  if (!restrictedUntil || restrictedUntil < today() || restrictedUntil > latestRestriction()) {
    throw invalidField(
      "restrictedUntil",
      `The restriction must end on a date (YYYY-MM-DD) from today to ${latestRestriction()}`,
      400,
    );
  }
  return { type, restrictedUntil };
}

const termsOf = (until: string | null): Terms =>
  until ? { type: "RESTRICTED", restrictedUntil: until } : { type: "OPEN" };

export async function recordTerms(
  { db }: Tx,
  { user }: Caller,
  itemIds: number[],
  terms: Terms,
): Promise<void> {
  await sql`
    insert into sequence_terms (item_id, restricted_until, user_id)
    select unnest(${itemIds}::int[]), ${terms.type === "RESTRICTED" ? terms.restrictedUntil : null}::date, ${user?.id ?? null}::int`.execute(
    db,
  );
}

/** The terms in force today, by item. A restriction lapses on its date, with nothing written. */
export async function loadTerms(
  { db }: Site,
  itemIds: number[],
): Promise<Map<number, Terms & { openSince?: string }>> {
  const rows = await db
    .selectFrom("sequence_terms")
    .distinctOn("item_id")
    .select(["item_id", "restricted_until", "changed_at"])
    .where("item_id", "=", oneOf(itemIds))
    .orderBy("item_id")
    .orderBy("id", "desc")
    .execute();
  const now = today();
  const terms = new Map<number, Terms & { openSince?: string }>();
  await mapInSlices(rows, ({ item_id, restricted_until: until, changed_at }) =>
    terms.set(
      item_id,
      until && until > now
        ? termsOf(until)
        : { type: "OPEN", openSince: until ?? dayOf(changed_at) },
    ),
  );
  return terms;
}

/** Until an entry is released, only its group learns of it. */
export async function findEntryId({ db, types }: Site, caller: Caller, name: string) {
  const accession = tidyAccession(name);
  const found = await db
    .selectFrom("keys as k")
    .innerJoin("versions as v", "v.item_id", "k.item_id")
    .select("v.item_id")
    .where("k.value", "=", accession)
    .where("k.namespace", "=", ACCESSIONS)
    .where(newestReadable(types.concrete(SEQUENCE), caller, "v"))
    .executeTakeFirst();
  if (!found) throw notFound(`There is no entry ${quoted(name)}.`);
  return { accession, itemId: found.item_id };
}

/** Oldest first. */
export async function readTermsHistory({ db }: Site, itemId: number) {
  const rows = await db
    .selectFrom("sequence_terms as t")
    .leftJoin("accounts as a", "a.user_id", "t.user_id")
    .select(["t.id", "t.restricted_until", "t.changed_at", "a.username"])
    .where("t.item_id", "=", itemId)
    .orderBy("t.id")
    .execute();
  return rows.map(({ id, restricted_until, changed_at, username }) => ({
    id,
    terms: termsOf(restricted_until),
    changedAt: changed_at,
    username: username ?? "system",
  }));
}

export const describeTerms = (terms: Terms) =>
  terms.type === "OPEN" ? "Open" : `Restricted until ${formatDay(terms.restrictedUntil)}`;

function objection(current: Terms | undefined, wanted: Terms): string | undefined {
  if (current?.type !== "RESTRICTED")
    return wanted.type === "OPEN" ? "is open already" : "is open, and cannot be restricted";
  const longer = wanted.type === "RESTRICTED" && wanted.restrictedUntil > current.restrictedUntil;
  return longer
    ? `is restricted until ${current.restrictedUntil}, which cannot be extended`
    : undefined;
}

/** Terms only ever loosen. */
export function changeTerms(
  site: Site,
  caller: Caller,
  accessions: string[],
  terms: Terms,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const entries = await lockOwnEntries(tx, caller, accessions);
    const itemIds = entries.map(({ item_id }) => item_id);
    const current = await loadTerms(tx, itemIds);
    for (const { accession, item_id } of entries) {
      const reason = objection(current.get(item_id), terms);
      if (reason) throw new Refusal(422, `${accession} ${reason}.`);
    }
    await recordTerms(tx, caller, itemIds, terms);
    await recordEvents(
      tx,
      caller,
      entries.map((version) => ({ version, action: "terms-changed", note: describeTerms(terms) })),
    );
  });
}
