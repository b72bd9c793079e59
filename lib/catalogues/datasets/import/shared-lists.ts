// Finds the persons, taxa and the like that rows name, and adds those that are not listed yet.

import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { only } from "#base/collections";
import { asText, type Json, type Properties } from "#base/json";
import { fold } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import type { Site, Tx } from "#core/site";
import type { Creation } from "#core/types/change";
import { checkValues } from "#core/types/check";
import type { DraftOf } from "#core/types/values";
import { writeAll } from "#core/write/write";
import { oneOf } from "#db/conditions";
import { LONGEST_ACRONYM } from "../shapes/lists";
import { BIOCOLLECTION, LOCATION, PERSON, TAXON, TRAIT } from "../shapes/names";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell } from "./cells";

export interface Entry<Name extends string = string> {
  uuid: string;
  type: string;
  deleted: boolean;
  values: DraftOf<Name>;
}

const isListedAs =
  <Name extends string>(type: Name) =>
  (entry: Entry): entry is Entry & Entry<Name> =>
    entry.type === type && !entry.deleted;

type Listed = "Person" | "Taxon" | "Trait" | "Biocollection" | "Location";

/** The fields under which each list's entries are found. */
const NAMES: Record<string, string[]> = {
  [PERSON]: ["abbreviation", "full_name"],
  [TAXON]: ["name"],
  [TRAIT]: ["export_name"],
  [BIOCOLLECTION]: ["acronym"],
  [LOCATION]: ["name"],
} satisfies { [Name in Listed]: (keyof DraftOf<Name>)[] };

export const keyOf = (type: string, name: string) => `${type} ${fold(name).replace(/\s+/g, " ")}`;

export class SharedLists {
  private readonly byName = new Map<string, Entry[]>();
  private readonly byUuid = new Map<Json | undefined, Entry>();
  private waiting: Creation[] = [];
  /** The names of those that were added, by type. */
  readonly added = new Map<string, string[]>();

  constructor(
    private readonly site: Site,
    private readonly caller: Caller,
  ) {}

  async load(types = Object.keys(NAMES)): Promise<this> {
    const values = sql<Properties>`c.properties - '{extra,wkt,notes,published_in,identifiers,translations}'::text[]`;
    const rows = await this.site.db
      .selectFrom("versions as v")
      .innerJoin("items as i", "i.id", "v.item_id")
      .innerJoin("contents as c", "c.version_id", "v.id")
      .select(["i.uuid", "i.type", "v.deleted", values.as("values")])
      .where("v.type", "=", oneOf(types))
      .where((where) => where("v.scope_id", "is", null).or("v.type", "=", BIOCOLLECTION))
      .orderBy("v.item_id")
      .execute();
    for (const entry of rows) this.note(entry);
    return this;
  }

  private note(entry: Entry): Entry {
    this.byUuid.set(entry.uuid, entry);
    for (const key of new Set(
      NAMES[entry.type]?.map((field) => keyOf(entry.type, asText(entry.values[field]))),
    ))
      this.byName.set(key, [...(this.byName.get(key) ?? []), entry]);
    return entry;
  }

  named = <Name extends Listed>(type: Name, name: string): Entry<Name>[] =>
    (this.byName.get(keyOf(type, name)) ?? []).filter(isListedAs(type));

  /** The keys under which `named` finds something. */
  names = () =>
    new Set(
      [...this.byName].flatMap(([key, entries]) =>
        entries.some(({ deleted }) => !deleted) ? key : [],
      ),
    );

  find<Name extends Listed>(type: Name, uuid: string | undefined): Entry<Name> | undefined {
    const entry = this.byUuid.get(uuid ?? "");
    return entry && isListedAs(type)(entry) ? entry : undefined;
  }

  /** A deleted entry still holds its unique name. */
  freeName(type: string, name: string, attempt = 1): string {
    const candidate = attempt === 1 ? name : `${name} (${attempt})`;
    return this.byName.has(keyOf(type, candidate))
      ? this.freeName(type, name, attempt + 1)
      : candidate;
  }

  /** It is judged now, so that a mistake is laid to the row that brought it, and stored at the next `flush`. */
  add<Name extends Listed>(typeName: Name, input: Unchecked<Name>, column: string): Entry<Name> {
    const type = this.site.types.get(typeName);
    const { values, problems } = checkValues(type.fields, input);
    const [problem] =
      problems.length > 0
        ? problems
        : (type.check?.(values, (uuid) => this.byUuid.get(uuid)?.values) ?? []);
    if (problem)
      throw new BadCell(
        column,
        `${type.title} “${asText(values.name ?? values.full_name).slice(0, 80)}”: ${problem.message}`,
      );
    const uuid = randomUUID();
    this.waiting.push({ type: typeName, uuid, input: values, excused: Object.keys(type.fields) });
    this.added
      .set(typeName, this.added.get(typeName) ?? [])
      .get(typeName)
      ?.push(type.titleOf(values, null) ?? "");
    const entry = this.note({ uuid, type: typeName, deleted: false, values });
    return only([entry].filter(isListedAs(typeName)));
  }

  async flush(tx: Tx): Promise<void> {
    if (this.waiting.length > 0)
      await writeAll(tx, this.caller, this.waiting.splice(0), { importing: true });
  }

  /** Commas do not separate, as a name may be written "Sample, S.". */
  persons(text: string | undefined, column: string): string[] | undefined {
    const names =
      text
        ?.split(/[|;]/)
        .map((name) => name.trim())
        .filter(Boolean) ?? [];
    const uuids = names.map(
      (name) =>
        (
          this.named(PERSON, name)[0] ??
          this.add(PERSON, { full_name: name, abbreviation: this.freeName(PERSON, name) }, column)
        ).uuid,
    );
    return uuids.length > 0 ? [...new Set(uuids)] : undefined;
  }

  /** Nothing if it is not listed and cannot be: only full users register biocollections. */
  biocollection(acronym: string | undefined): Entry<"Biocollection"> | undefined {
    if (!acronym) return undefined;
    const registers =
      acronym.length <= LONGEST_ACRONYM &&
      this.freeName(BIOCOLLECTION, acronym) === acronym &&
      mayCreate(this.site.types.get(BIOCOLLECTION), this.caller);
    return (
      this.named(BIOCOLLECTION, acronym)[0] ??
      (registers ? this.add(BIOCOLLECTION, { acronym }, "collectionCode") : undefined)
    );
  }
}
