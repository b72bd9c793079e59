// Third stage of a write: turn each link into the uuid of its target, which may be in the batch.

import { groupBy, unique } from "#base/collections";
import { asText, isSame, type Json, valuesAt } from "#base/json";
import { inSentence, isUuid, quoted } from "#base/text";
import type { Caller } from "../access/caller";
import { keysOf } from "../records/keys";
import type { Reference } from "../records/references";
import {
  bestMatch,
  findMatches,
  type Match,
  parseReference,
  spellingsOf,
  UUIDS,
} from "../records/references";
import type { Tx } from "../site";
import type { Plan, WriteOptions } from "../types/change";
import { cleanValue, defaultOf } from "../types/check";
import { withoutRepeats } from "../types/fields";
import { fieldList, type Linked } from "../types/shape";
import { findValues, mapValues, type Place } from "../types/walk";
import { findByShownNames, listCandidates, type Named, type Wanted } from "./shown-names";

/** The link targets of a batch, by uuid. */
export type Targets = Map<string, Match>;

export const linkedIn =
  (targets: Targets): Linked =>
  (uuid) =>
    targets.get(asText(uuid))?.version?.properties;

function indexBatch(plans: Plan[]) {
  const names = plans.flatMap(({ type, after }) =>
    [
      { namespace: UUIDS, value: after.uuid },
      ...keysOf(type, after.properties, after.accession),
    ].map(({ namespace, value }) => ({ namespace, value, item: after, version: after })),
  );
  return groupBy(names, ({ value }) => value);
}

/** The index is made only if a link needs it. */
function batchMatches(plans: Plan[]) {
  let byValue: ReturnType<typeof indexBatch> | undefined;
  return (name: string): Match[] => {
    byValue ??= indexBatch(plans);
    return spellingsOf(name).flatMap(([namespace, value]) =>
      (byValue?.get(value) ?? []).filter((match) => !namespace || match.namespace === namespace),
    );
  };
}

type NamedBy = (wanted: Wanted) => Named | undefined;

/** Why a name leads to no one item. */
type Explain = (wanted: Wanted) => string;

type Resolve = (value: Json, place: Place) => Match | undefined;

/** A name as the site shows it ends in what identifies the item, as in "Liver (ACCBS000012)". */
function readLink(tx: Tx, given: string): Reference[] {
  const opening = given.endsWith(")") ? given.lastIndexOf(" (") : -1;
  const whole = parseReference(tx, given);
  return opening < 0 ? [whole] : [whole, { name: given.slice(opening + 2, -1) }];
}

function resolver(tx: Tx, sources: ((name: string) => Match[])[], named?: NamedBy): Resolve {
  const known = new Map<string, Match | undefined>();
  return (value, { field }) => {
    const key = `${field.linkTo}\n${value}`;
    if (!known.has(key)) {
      const [name, linkTo = ""] = [asText(value), field.linkTo];
      const [match] = (named ? readLink(tx, name) : [parseReference(tx, name)]).flatMap(
        (given) =>
          bestMatch(
            tx,
            sources.flatMap((matchesOf) => matchesOf(given.name)),
            given.within,
            linkTo,
          ) ?? [],
      );
      const [shown, second] = named?.({ linkTo, name })?.exact ?? [];
      known.set(
        key,
        match ??
          (shown && !second ? { namespace: "shown", item: shown, version: shown } : undefined),
      );
    }
    return known.get(key);
  };
}

/** A computed key can depend on a link, and other items of the batch can link by that key. */
function fillComputed(plans: Plan[], resolve: Resolve): void {
  for (const { type, after, editing } of plans) {
    for (const [name, { computed }] of fieldList(type.fields)) {
      if (typeof computed !== "function" || !editing) continue;
      const links = findValues(type.fields, after.properties, "link");
      const linked: Linked = (given) => {
        const link = links.find(({ value }) => value === given);
        return link && resolve(link.value, link)?.version?.properties;
      };
      after.properties[name] = computed(after.properties, linked);
    }
  }
}

/** A link that an item already has stays good, even if its target is now hidden or retired. */
function objection(
  tx: Tx,
  { before }: Plan,
  value: Json,
  place: Place,
  match: Match | undefined,
  explain: Explain,
) {
  if (match && valuesAt(before?.properties, place.name).includes(match.item.uuid)) return undefined;
  if (!match?.version) {
    const why = explain({ linkTo: place.field.linkTo ?? "", name: asText(value) });
    return { absent: true, message: `${place.field.label}: ${why}` };
  }
  const { properties, title, type } = match.version;
  const offered = Object.entries(tx.types.get(type).offered ?? {});
  if (offered.every(([name, wanted]) => isSame(properties[name], wanted))) return undefined;
  return {
    absent: false,
    message: `${place.field.label}: ${quoted(title || asText(value))} is no longer offered`,
  };
}

function resolvePlan(
  tx: Tx,
  plan: Plan,
  { resolve, explain }: { resolve: Resolve; explain: Explain },
  targets: Targets,
  options: WriteOptions,
): void {
  let dropped = false;
  const resolved = mapValues(plan.type.fields, plan.after.properties, "link", (value, place) => {
    const match = resolve(value, place);
    const problem = objection(tx, plan, value, place, match, explain);
    if (match && !problem) {
      targets.set(match.item.uuid, match);
      return match.item.uuid;
    }
    const report = { row: plan.row, path: place.path, message: problem?.message ?? "" };
    if (problem?.absent && options.onAbsentLink) {
      options.onAbsentLink(report);
      dropped = true;
      return null;
    }
    if (!options.skipLinks) plan.problems.push(report);
    return value;
  });
  if (!plan.editing) return;
  for (const [name, value] of Object.entries(resolved)) {
    // Two spellings of one target are one link.
    const field = plan.type.fields[name];
    const kept = dropped ? (cleanValue(value) ?? (field && defaultOf(field))) : value;
    if (kept === undefined) delete resolved[name];
    else
      resolved[name] = Array.isArray(kept) && field?.kind === "link" ? withoutRepeats(kept) : kept;
  }
  plan.after.properties = resolved;
}

/** Only what no key names is looked for by its other names. */
function findUnnamed(
  tx: Tx,
  caller: Caller,
  links: (Place & { value: Json })[],
  resolve: Resolve,
  created: Plan[],
) {
  const wanted = links
    .filter((link) => !resolve(link.value, link))
    .map(({ value, field }) => ({ linkTo: field.linkTo ?? "", name: asText(value) }));
  return findByShownNames(
    tx,
    caller,
    wanted,
    created.map(({ after }) => after),
  );
}

export async function resolveLinks(
  tx: Tx,
  caller: Caller,
  plans: Plan[],
  options: WriteOptions,
): Promise<Targets> {
  const links = plans.flatMap(({ type, after }) =>
    findValues(type.fields, after.properties, "link"),
  );
  const given = unique(links.map(({ value }) => asText(value)));
  const stored = await findMatches(
    tx,
    caller,
    given
      .flatMap((value) => (options.importing ? readLink(tx, value) : parseReference(tx, value)))
      .map(({ name }) => name),
  );
  const created = plans.filter(({ before }) => !before);
  const byKeys = resolver(tx, [batchMatches(created), stored], () => undefined);
  const named = options.importing
    ? await findUnnamed(tx, caller, links, byKeys, created)
    : undefined;
  fillComputed(plans, resolver(tx, [batchMatches(created), stored], named));
  const resolve = resolver(tx, [batchMatches(created), stored], named);
  const explain: Explain = (wanted) => {
    const { exact = [], near = [] } = named?.(wanted) ?? {};
    if (exact.length > 1)
      return `several are named ${quoted(wanted.name)}. Give one of ${listCandidates(tx, caller, exact)}`;
    const noun = inSentence(tx.types.find(wanted.linkTo)?.title ?? "record");
    const hint = near.length > 0 ? `. Did you mean ${listCandidates(tx, caller, near)}?` : "";
    return `no ${noun} is named ${quoted(wanted.name)}${hint}`;
  };
  const targets: Targets = new Map();
  for (const plan of plans) resolvePlan(tx, plan, { resolve, explain }, targets, options);
  return targets;
}

/** The uuid of the item whose members have a say over this one. */
export function scopeOf({ type, after }: Plan): string | undefined {
  const value = type.scope && asText(after.properties[type.scope]);
  return value && isUuid(value) ? value : undefined;
}
