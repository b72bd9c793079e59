// The properties that every item has and no type declares: uuid, accession, status and the like.

import { sql } from "kysely";
import { z } from "zod";
import { asText, type Json } from "#base/json";
import { isUuid } from "#base/text";
import { reserve } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { type Caller, isAdministrator } from "../access/caller";
import { ACCESSIONS } from "../records/keys";
import type { Tx } from "../site";
import { opensVersion, type Plan } from "../types/change";
import type { ItemType } from "../types/item-type";
import type { Version } from "../types/version";
import { findStatus, statusesOf } from "../types/workflow";
import type { Clash } from "./unique-keys";

export const IDENTITY = ["uuid", "accession", "status", "date_created", "schema_version"];
export const ACCESSION_PATTERN = /^[A-Z][A-Z0-9_]{2,30}\d[A-Z0-9]*$/;
const SERIAL_DIGITS = 6;

const moment = z.union([z.iso.date(), z.iso.datetime({ offset: true })]);

/** Each reads a value into the version's own form, or gives nothing if it is malformed. */
const CHOSEN_BY_IMPORTS = {
  uuid: {
    expected: "a uuid",
    read: (text: string) => (isUuid(text) ? { uuid: text.toLowerCase() } : undefined),
  },
  accession: {
    expected: "4 to 40 capital letters and digits, starting with a letter",
    read: (text: string) =>
      text.length <= 40 && ACCESSION_PATTERN.test(text) ? { accession: text } : undefined,
  },
  date_created: {
    expected: "a date, or a time with its zone",
    read(text: string) {
      const iso = text.replace(/([+-]\d\d)(\d\d)$/, (whole, hours, minutes) =>
        text.includes("T") ? `${hours}:${minutes}` : whole,
      );
      return moment.safeParse(iso).success && iso >= "1000"
        ? { created_at: new Date(iso) }
        : undefined;
    },
  },
};

const holdsAlready = (version: Version, part: Partial<Version>) =>
  Object.entries(part).every(
    ([key, value]) => version[key as keyof Version]?.valueOf() === value?.valueOf(),
  );

export function readIdentity(
  plan: Plan,
  caller: Caller,
  given: Record<string, Json | undefined>,
): void {
  const { type, before, after } = plan;
  const refuse = (name: string, message: string) => plan.problems.push({ path: [name], message });
  for (const [name, { expected, read }] of Object.entries(CHOSEN_BY_IMPORTS)) {
    if (given[name] === undefined) continue;
    const part = read(asText(given[name]));
    if (!part) refuse(name, `${name} must be ${expected}`);
    else if (name === "accession" && !type.accession)
      refuse(name, `${type.plural} have no accession`);
    else if (before && !holdsAlready(before, part)) refuse(name, `${name} never changes`);
    else if (!before) {
      Object.assign(after, part);
      if (!isAdministrator(caller)) refuse(name, `Only an administrator may choose the ${name}`);
    }
  }
  if (
    given.schema_version !== undefined &&
    asText(given.schema_version) !== String(after.schema_version)
  ) {
    refuse("schema_version", `schema_version is ${after.schema_version}, and cannot be changed`);
  }
  if (given.status === undefined) return;
  plan.requestedStatus = findStatus(type.workflow, asText(given.status));
  if (!plan.requestedStatus)
    refuse("status", `Status must be one of: ${statusesOf(type.workflow).join(", ")}`);
}

export async function findTakenIdentities({ db }: Tx, plans: Plan[]): Promise<Clash[]> {
  const chosen = plans
    .filter(({ before, change }) => !before && (change.input?.uuid || change.input?.accession))
    .flatMap(({ row, after }) => [
      { row, field: "uuid", value: after.uuid },
      ...(after.accession ? [{ row, field: "accession", value: after.accession }] : []),
    ]);
  if (chosen.length === 0) return [];
  const values = chosen.map(({ value }) => value);
  const rows = await db
    .selectFrom("items")
    .select(({ cast }) => cast<string>("uuid", "text").as("value"))
    .where("uuid", "=", oneOf(values.filter(isUuid)))
    .unionAll(
      db
        .selectFrom("keys")
        .select("value")
        .where("value", "=", oneOf(values))
        .where("namespace", "=", ACCESSIONS),
    )
    .execute();
  const taken = new Set(rows.map(({ value }) => value));
  // Adding each value as it passes also catches one that is repeated within the batch.
  return chosen.filter(({ value }) => taken.size === taken.add(value).size);
}

/** Keeps the counter ahead of imported accessions that look like this site's own. */
async function skipImportedSerials({ db, settings }: Tx, plans: Plan[]): Promise<void> {
  const prefixes = [settings.accessionPrefix, ...Object.values(settings.accessionPrefixes)];
  const serialOf = (accession: string) => {
    const [, prefix = "", digits = ""] = /^([A-Z]+)[A-Z]{2}(\d{1,12})$/.exec(accession) ?? [];
    return prefixes.includes(prefix) && digits.length >= SERIAL_DIGITS ? Number(digits) : 0;
  };
  const highest = plans.reduce(
    (most, { after }) => Math.max(most, serialOf(after.accession ?? "")),
    0,
  );
  if (highest === 0) return;
  await sql`select setval('accession_serial', ${highest}) from accession_serial where last_value <= ${highest}`.execute(
    db,
  );
}

function accessionFor({ settings }: Tx, type: ItemType, serial: number): string {
  const prefix = settings.accessionPrefixes[type.catalogue ?? ""] ?? settings.accessionPrefix;
  return (
    type.accession?.write?.(serial) ??
    prefix + type.accession?.letters + String(serial).padStart(SERIAL_DIGITS, "0")
  );
}

export async function assignItemIds({ db }: Tx, plans: Plan[]): Promise<void> {
  const created = plans.filter(({ before }) => !before);
  const next = await reserve(db, { items_id_seq: created.length });
  for (const { after } of created) after.item_id = next("items_id_seq");
}

/** Version ids and accessions. A check uses up no accession, so that the series has no needless gaps. */
export async function assignNumbers(tx: Tx, plans: Plan[], checkOnly = false): Promise<void> {
  const created = plans.filter(({ before, type }) => !checkOnly && !before && type.accession);
  await skipImportedSerials(tx, created);
  const [unnamed, opened] = [
    created.filter(({ after }) => !after.accession),
    plans.filter(opensVersion),
  ];
  const next = await reserve(tx.db, {
    accession_serial: unnamed.length,
    versions_id_seq: opened.length,
  });
  for (const { type, after } of unnamed)
    after.accession = accessionFor(tx, type, next("accession_serial"));
  for (const { after } of opened) after.id = next("versions_id_seq");
}
