// What a group's review page shows: its unreleased entries, and their problems by kind.

import { sql } from "kysely";
import { cleanText } from "#base/text";
import type { Caller } from "#core/access/caller";
import { type SqlCondition, toSql } from "#core/access/condition";
import { granted } from "#core/access/policy";
import { member } from "#core/access/rules";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import {
  IN_PROCESSING,
  isRevocation,
  type Outcome,
  outcomeOf,
  PROCESSED,
  RECEIVED,
} from "../entries/data";
import { ENTRY_TABLES, loadEntries, type Selection, selecting } from "../entries/find-entries";
import { labelOf, type Organism, sequencesOf } from "../organisms/organisms";
import { kindOf } from "../processing/results";
import { CURRENT_RESULT, loadResults } from "../processing/shown-results";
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
  const { rows } = await sql<{ type: string; count: number }>`
    select type, count(*) from versions v
    where status = any(${UNRELEASED}) and not deleted and ${toSql(granted(member(), caller), "v")} group by 1`.execute(
    site.db,
  );
  return sequencesOf(site).organisms.map((organism) => ({
    organism,
    pending: rows.find(({ type }) => type === organism.type)?.count ?? 0,
  }));
}

async function countKinds(site: Site, organism: Organism, where: SqlCondition) {
  const { rows } = await sql<{ kind: string; count: number; example: number }>`
    select kind, count(*), min(v.id) as example from versions v ${CURRENT_RESULT}, unnest(r.kinds) kind
    where ${where} group by kind order by kind like 'error%' desc, count desc, kind limit ${MOST_KINDS}`.execute(
    site.db,
  );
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

async function loadPage(site: Site, where: SqlCondition, from: number) {
  const { rows } = await sql<{ id: number }>`
    select v.id from ${ENTRY_TABLES} where ${where} order by v.item_id offset ${from} limit ${REVIEW_PAGE}`.execute(
    site.db,
  );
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
  const ofKind = kind
    ? sql`v.id in (select v.id from versions v ${CURRENT_RESULT} where v.type = ${organism.type} and ${cleanText(kind)} = any(r.kinds))`
    : sql`true`;
  const [{ statuses, outcomes, lastId }, kinds, entries] = await Promise.all([
    countEntries(site, caller, organism, unreleased),
    countKinds(
      site,
      organism,
      await selecting(site, caller, organism, { groupIds, statuses: [PROCESSED] }),
    ),
    loadPage(site, sql`${shown} and ${ofKind}`, from),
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
