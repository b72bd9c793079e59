// Runs the jobs that people can watch.

import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { asRefusal, Refusal } from "#base/errors";
import { log } from "#base/log";
import { SYSTEM } from "#core/access/caller";
import { readWholeFile, storeFile } from "#core/files/store";
import { lockLatest } from "#core/records/locks";
import { loadLatest, loadVersions } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Task } from "#core/tasks/enqueue";
import type { Progress } from "#core/types/change";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { loadUser } from "#features/accounts/accounts";
import { GaveWay, inLargeTransaction } from "./giving-way";
import type { JobFile, JobKind, JobOutcome } from "./job-kind";
import {
  bytesOf,
  enqueueJobs,
  followsLargeJob,
  markLarge,
  RUN_JOB,
  RUN_LARGE_JOB,
  SMALL,
} from "./lanes";

const PROGRESS_INTERVAL_MS = 250;
/** After this many times a large job keeps what it holds, so that others cannot put it off for ever. */
const MOST_GIVING_WAY = 5;
/** Lets whoever it gave way to commit first. */
const GIVING_WAY_MS = 1000;
const MOST_RUNS = 20;

async function loadFiles(site: Site, itemId: number): Promise<JobFile[]> {
  const rows = await site.db
    .selectFrom("job_files")
    .innerJoin("files", "files.id", "file_id")
    .select(["name", "sha256"])
    .where("item_id", "=", itemId)
    .where("result_type", "is", null)
    .orderBy("position")
    .execute();
  const files: JobFile[] = [];
  for (const { name, sha256 } of rows)
    files.push({ name, bytes: await readWholeFile(site, sha256 ?? "") });
  return files;
}

/** Nothing if the job has moved on: it was cancelled, or cancelled and then taken up by another run. */
function moveJob(
  site: Site,
  { item_id: itemId, revision }: { item_id: number; revision?: number },
  from: string[],
  status: string,
  outcome?: JobOutcome,
): Promise<Version | undefined> {
  return inTransaction(site, async (tx) => {
    // Before the lock: making the file may take long, and the job must still be open to cancelling.
    const made = outcome?.result && {
      ...outcome.result,
      ...(await storeFile(tx, outcome.result.parts)),
    };
    const job = await lockLatest(tx, itemId);
    if (
      !from.includes(job.status) ||
      job.deleted ||
      (revision !== undefined && job.revision !== revision)
    )
      return undefined;
    const { after } = await write(tx, SYSTEM, { itemId, input: { status } }, { importing: true });
    if (made)
      await tx.db
        .insertInto("job_files")
        .values({
          item_id: itemId,
          position: -1,
          name: made.name,
          result_type: made.type,
          file_id: made.id,
        })
        .execute();
    const result = {
      log: JSON.stringify(outcome?.log ?? []),
      problems: JSON.stringify(outcome?.problems ?? []),
      preview: outcome?.preview ? JSON.stringify(outcome.preview) : null,
      input: sql<string>`input || ${JSON.stringify(outcome?.remember ?? {})}::jsonb`,
    };
    await tx.db.updateTable("job_runs").set(result).where("item_id", "=", itemId).execute();
    return after;
  });
}

/** Leaves a job's transaction without committing it. */
class Undo extends Error {
  constructor(readonly outcome?: JobOutcome) {
    super("The job's changes are undone");
  }
}

/** Leaves a run among the small jobs, to start over among the large. */
class ProvedLarge extends Error {}

/** On a connection of its own, so that it shows while the job's transaction is still open. */
function progressReporter(
  site: Site,
  { item_id: itemId, revision }: Version,
  large: boolean,
): Progress {
  const deadline = Date.now() + SMALL.milliseconds;
  let last = 0;
  return async (stage, done, total) => {
    if (!large && done < total && (total > SMALL.records || Date.now() > deadline))
      throw new ProvedLarge();
    if (done < total && Date.now() - last < PROGRESS_INTERVAL_MS) return;
    last = Date.now();
    if ((await loadLatest(site, itemId)).revision !== revision) throw new Undo();
    await site.db
      .updateTable("job_runs")
      .set({ stage, done, total })
      .where("item_id", "=", itemId)
      .execute();
  };
}

const hasFailed = ({ problems, tolerated }: JobOutcome) => problems.length > 0 && !tolerated;

interface Manner {
  large: boolean;
  givesWay: boolean;
}

async function awaitTurn({ db }: Tx, { properties: { kind, leads_to } }: Version): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended(${JSON.stringify([kind, leads_to])}, 0))`.execute(
    db,
  );
}

async function perform(
  site: Site,
  kind: JobKind,
  job: Version,
  { large, givesWay }: Manner,
): Promise<void> {
  const { item_id } = job;
  const { input, check_only: checkOnly } = await site.db
    .selectFrom("job_runs")
    .select(["input", "check_only"])
    .where("item_id", "=", item_id)
    .executeTakeFirstOrThrow();
  // The owner's rights are those of now, not of when the job was started.
  const user = await loadUser(site, job.owner_id ?? 0);
  if (!user) throw new Refusal(403, "The account that started this job no longer exists.");
  const work = {
    input,
    checkOnly,
    files: await loadFiles(site, item_id),
    onProgress: progressReporter(site, job, large),
    async onLog(lines: string[]) {
      await site.db
        .updateTable("job_runs")
        .set({ log: JSON.stringify(lines) })
        .where("item_id", "=", item_id)
        .execute();
    },
  };
  const run = async (tx: Tx) => {
    if (kind.serial) await awaitTurn(tx, job);
    const outcome = await kind.run(tx, { user }, work);
    if (checkOnly || hasFailed(outcome)) throw new Undo(outcome);
    if (!(await moveJob(tx, job, ["processing"], "success", outcome))) throw new Undo();
  };
  if (large) await inLargeTransaction(site, { bytes: await bytesOf(site, job), givesWay }, run);
  else await inTransaction(site, run);
}

/** A clash with a write that came in between is gone in the next run, which sees that write. */
async function performDespiteOthers(
  site: Site,
  kind: JobKind,
  job: Version,
  large: boolean,
): Promise<void> {
  let gaveWay = 0;
  let lastClash: string | undefined;
  for (let run = 1; ; run++) {
    try {
      return await perform(site, kind, job, {
        large,
        givesWay: large && gaveWay < MOST_GIVING_WAY,
      });
    } catch (error) {
      if (error instanceof GaveWay) {
        gaveWay++;
        await sleep(GIVING_WAY_MS);
        continue;
      }
      const refusal = asRefusal(error);
      if (refusal?.code !== 409 || refusal.message === lastClash || run >= MOST_RUNS) throw error;
      // A deadlock reads the same each time, and yet may pass.
      lastClash = error === refusal ? refusal.message : undefined;
    }
  }
}

/** `last` is true if there will be no other run. */
async function runJob(
  site: Site,
  kinds: JobKind[],
  id: number,
  { large, last }: { large: boolean; last?: boolean },
): Promise<void> {
  // A job that is already running lost its worker, and starts over.
  const job = await moveJob(site, { item_id: id }, ["submitted", "processing"], "processing");
  const kind = kinds.find(({ name }) => name === job?.properties.kind);
  if (!job || !kind) return;
  const end = (status: string, outcome?: JobOutcome) =>
    moveJob(site, job, ["processing"], status, outcome);
  try {
    // It may be what ends its worker, and must not be left running for ever.
    if (last) throw new Refusal(409, "It was interrupted too many times. Nothing was stored.");
    await performDespiteOthers(site, kind, job, large);
  } catch (error) {
    if (error instanceof ProvedLarge) {
      await markLarge(site, job);
      await end("submitted");
      return;
    }
    if (error instanceof Undo) {
      if (error.outcome) await end(hasFailed(error.outcome) ? "failed" : "checked", error.outcome);
      return;
    }
    const refusal = asRefusal(error);
    if (refusal?.code === 503) throw error;
    if (!refusal) log.error(error);
    await end("failed", {
      log: [refusal?.message ?? "Something went wrong on the server. Nothing was stored."],
      problems: [],
    });
  }
}

async function isKnownLarge(site: Site, kinds: JobKind[], job: Version): Promise<boolean> {
  if ((await bytesOf(site, job)) > SMALL.bytes) return true;
  const serial = kinds.some(({ name, serial }) => serial && name === job.properties.kind);
  return serial && followsLargeJob(site, job);
}

/** Runs a small job, and passes a large one on. */
export const jobRunner = (kinds: JobKind[]): Task => ({
  ...RUN_JOB,
  async run(site, { id }, last) {
    const [job] = await loadVersions(site, sql`v.item_id = ${Number(id)}`);
    if (!job) return;
    if (!(await isKnownLarge(site, kinds, job)))
      return runJob(site, kinds, job.item_id, { large: false, last });
    await markLarge(site, job);
    await enqueueJobs(site, [job]);
  },
});

export const largeJobRunner = (kinds: JobKind[]): Task => ({
  ...RUN_LARGE_JOB,
  run: (site, { id }, last) => runJob(site, kinds, Number(id), { large: true, last }),
});
