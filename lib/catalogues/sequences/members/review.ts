// What a group's review page shows: its unreleased entries, and their problems by kind.

import { sql } from "kysely";
import { cleanText } from "#base/text";
import type { Caller } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { granted } from "#core/access/policy";
import { member } from "#core/access/rules";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import {
  IN_PROCESSING,
  isRevocation,
  type Outcome,
  outcomeOf,
  PROCESSED,
  RECEIVED,
} from "../entries/data";
import { entryRows, NOT_DELETED, row, type Where } from "../entries/entry-rows";
import { loadEntries, type Selection, selecting } from "../entries/find-entries";
import { labelOf, type Organism, sequencesOf } from "../organisms/organisms";
import { kindOf } from "../processing/results";
import { loadResults, shownResults } from "../processing/shown-results";
import { countEntries } from "./listings";

export const REVIEW_PAGE = 25;
const MOST_KINDS = 20;
const UNRELEASED = [RECEIVED, IN_PROCESSING, PROCESSED];

const withOutcome = (outcome: Outcome): Selection => ({
  statuses: [PROCESSED],
  outcomes: [outcome],
});

/** The parts that the list can be narrowed to. */
export const SHOWN = {
  errors: withOutcome("HAS_ERRORS"),
  warnings: withOutcome("HAS_WARNINGS"),
  clean: withOutcome("NO_ISSUES"),
  waiting: { statuses: [RECEIVED, IN_PROCESSING] },
} satisfies Record<string, Selection>;

/** How many unreleased entries the caller's groups have, by organism. */
export async function countPending(site: Site, caller: Caller) {
  const rows = await site.db
    .selectFrom("versions as v")
    .select(({ fn }) => ["type", fn.countAll<number>().as("count")])
    .where("status", "=", oneOf(UNRELEASED))
    .where(NOT_DELETED)
    .where(toSql(granted(member(), caller), "v"))
    .groupBy("type")
    .execute();
  return sequencesOf(site).organisms.map((organism) => ({
    organism,
    pending: rows.find(({ type }) => type === organism.type)?.count ?? 0,
  }));
}

async function countKinds(site: Site, organism: Organism, where: Where) {
  const rows = await shownResults(site)
    .crossJoin(sql<{ kind: string }>`unnest(r.kinds)`.as("kind"))
    .select(({ fn }) => ["kind", fn.countAll<number>().as("count"), fn.min("v.id").as("example")])
    .where(where)
    .groupBy("kind")
    .orderBy((eb) => eb("kind", "like", "error%"), "desc")
    .orderBy("count", "desc")
    .orderBy("kind")
    .limit(MOST_KINDS)
    .execute();
  const examples = await loadResults(
    site,
    rows.map(({ example }) => example),
  );
  return rows.map(({ kind, count, example }) => {
    const severity = kind.startsWith("error") ? ("error" as const) : ("warning" as const);
    const annotation = examples
      .get(example)
      ?.[`${severity}s`].find((each) => kindOf(severity, each) === kind);
    const about = [
      ...(annotation?.unprocessedFields ?? []),
      ...(annotation?.processedFields ?? []),
    ][0];
    const field = organism.metadata.find(({ name }) => name === about?.name);
    const subject =
      about?.type === "NucleotideSequence"
        ? "Sequence"
        : field
          ? labelOf(field)
          : (about?.name ?? "General");
    return { kind, count, severity, subject, example: annotation?.message ?? "" };
  });
}

const hasKind = (site: Site, { type }: Organism, kind: string) =>
  row(
    "v.id",
    "in",
    shownResults(site)
      .select("v.id")
      .where("v.type", "=", type)
      .where((eb) => eb(eb.val(cleanText(kind)), "=", eb.fn.any("r.kinds"))),
  );

async function loadPage(site: Site, where: Where, from: number) {
  const rows = await entryRows(site, where)
    .select("v.id")
    .orderBy("v.item_id")
    .offset(from)
    .limit(REVIEW_PAGE)
    .execute();
  const ids = rows.map(({ id }) => id);
  const [versions, results] = await Promise.all([loadEntries(site, ids), loadResults(site, ids)]);
  return versions.map((version) => ({
    accession: version.accession ?? "",
    version: version.number,
    submissionId: version.title,
    path: pathOf(site, version),
    status: version.status,
    outcome: outcomeOf(version) ?? "",
    isRevocation: isRevocation(version),
    errors: results.get(version.id)?.errors.map(({ message }) => message) ?? [],
    warnings: results.get(version.id)?.warnings.map(({ message }) => message) ?? [],
  }));
}

export interface ReviewQuery {
  groupIds?: number[];
  show?: keyof typeof SHOWN;
  kind?: string;
  from: number;
}

export async function readSequenceReview(
  site: Site,
  caller: Caller,
  organism: Organism,
  { groupIds, show, kind, from }: ReviewQuery,
) {
  const unreleased = { groupIds, statuses: UNRELEASED };
  const shown = await selecting(site, caller, organism, {
    ...unreleased,
    ...(show && SHOWN[show]),
  });
  const [{ statuses, outcomes, lastId }, kinds, entries] = await Promise.all([
    countEntries(site, caller, organism, unreleased),
    countKinds(
      site,
      organism,
      await selecting(site, caller, organism, { groupIds, statuses: [PROCESSED] }),
    ),
    loadPage(site, kind ? row.and([shown, hasKind(site, organism, kind)]) : shown, from),
  ]);
  const counts = {
    errors: outcomes.HAS_ERRORS,
    warnings: outcomes.HAS_WARNINGS,
    clean: outcomes.NO_ISSUES,
    waiting: statuses.RECEIVED + statuses.IN_PROCESSING,
  };
  const all = counts.waiting + statuses.PROCESSED;
  const total = kind
    ? (kinds.find((each) => each.kind === kind)?.count ?? entries.length)
    : show
      ? counts[show]
      : all;
  return { counts, all, total, lastId, kinds, entries };
}

export type SequenceReview = Awaited<ReturnType<typeof readSequenceReview>>;
export type ReviewEntry = SequenceReview["entries"][number];
