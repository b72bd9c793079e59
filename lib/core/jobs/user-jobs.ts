// Starts and runs the jobs that people can watch.
import { loadUser } from "#accounts/accounts";
import { type Caller, requireUser, SYSTEM } from "../access/caller";
import { asRefusal, Refusal } from "../errors";
import { readWholeFile, storeFile } from "../files/store";
import { log } from "../log";
import { inTransaction, type Site, type Tx } from "../site";
import { lockItems } from "../store/open";
import type { Progress } from "../store/plan";
import { loadLatest, type Version } from "../store/versions";
import { write } from "../store/write";
import { shortened } from "../text";
import type { JsonObject } from "../types/json";
import { JOB, RUN_JOB } from "./job-type";
import type { Task } from "./queue";

const PROGRESS_INTERVAL_MS = 250;

export interface JobFile {
  name: string;
  bytes: Buffer;
}

export interface JobOutcome {
  log: string[];
  /** With any, the job has failed and all that it did is undone. */
  problems: JsonObject[];
}

export interface JobKind {
  name: string;
  /** Runs in the transaction that also marks the job as finished, so that it takes effect once. */
  run(
    tx: Tx,
    caller: Caller,
    job: { input: JsonObject; files: JobFile[]; checkOnly: boolean; onProgress: Progress },
  ): Promise<JobOutcome>;
}

interface NewJob {
  subject: string;
  /** The page on which to try again. */
  startedFrom: string;
  input: JsonObject;
  files: JobFile[];
  /** Stops after checking, until its owner says to go ahead. */
  checkOnly: boolean;
}

export function startJob(site: Site, caller: Caller, kind: JobKind, job: NewJob): Promise<Version> {
  const ownerId = requireUser(caller).id;
  return inTransaction(site, async (tx) => {
    const { after } = await write(tx, SYSTEM, {
      type: JOB,
      ownerId,
      input: {
        kind: kind.name,
        subject: shortened(job.subject, 200),
        started_from: job.startedFrom,
      },
    });
    const { item_id } = after;
    await tx.db
      .insertInto("job_runs")
      .values({ item_id, input: JSON.stringify(job.input), check_only: job.checkOnly })
      .execute();
    for (const [position, { name, bytes }] of job.files.entries()) {
      await tx.db
        .insertInto("job_files")
        .values({ item_id, position, name, file_id: (await storeFile(tx, [bytes])).id })
        .execute();
    }
    return after;
  });
}

async function loadFiles(site: Site, itemId: number): Promise<JobFile[]> {
  const rows = await site.db
    .selectFrom("job_files")
    .innerJoin("files", "files.id", "file_id")
    .select(["name", "sha256"])
    .where("item_id", "=", itemId)
    .orderBy("position")
    .execute();
  const files: JobFile[] = [];
  for (const { name, sha256 } of rows)
    files.push({ name, bytes: await readWholeFile(site, sha256 ?? "") });
  return files;
}

/** False if the job is no longer in one of the expected states, as when it has been cancelled. */
function moveJob(
  site: Site,
  itemId: number,
  from: string[],
  status: string,
  outcome?: JobOutcome,
): Promise<boolean> {
  return inTransaction(site, async (tx) => {
    await lockItems(tx, [itemId]);
    if (!from.includes((await loadLatest(tx, itemId)).status)) return false;
    await write(tx, SYSTEM, { itemId, input: { status } }, { importing: true });
    const result = {
      log: JSON.stringify(outcome?.log ?? []),
      problems: JSON.stringify(outcome?.problems ?? []),
    };
    await tx.db.updateTable("job_runs").set(result).where("item_id", "=", itemId).execute();
    return true;
  });
}

/** Leaves a job's transaction without committing it. */
class Undo extends Error {
  constructor(readonly outcome?: JobOutcome) {
    super("The job's changes are undone");
  }
}

/** On a connection of its own, so that it shows while the job's transaction is still open. */
function progressReporter(site: Site, itemId: number): Progress {
  let last = 0;
  return async (stage, done, total) => {
    if (done < total && Date.now() - last < PROGRESS_INTERVAL_MS) return;
    last = Date.now();
    await site.db
      .updateTable("job_runs")
      .set({ stage, done, total })
      .where("item_id", "=", itemId)
      .execute();
    if ((await loadLatest(site, itemId)).status !== "processing") throw new Undo();
  };
}

async function perform(site: Site, kind: JobKind, job: Version): Promise<void> {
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
    onProgress: progressReporter(site, item_id),
  };
  await inTransaction(site, async (tx) => {
    const outcome = await kind.run(tx, { user }, work);
    if (checkOnly || outcome.problems.length > 0) throw new Undo(outcome);
    if (!(await moveJob(tx, item_id, ["processing"], "success", outcome))) throw new Undo();
  });
}

export const jobRunner = (kinds: JobKind[]): Task => ({
  ...RUN_JOB,
  async run(site, { id }) {
    const itemId = Number(id);
    const job = await loadLatest(site, itemId);
    const kind = kinds.find(({ name }) => name === job.properties.kind);
    // A job that is already running lost its worker, and starts over.
    if (!kind || !(await moveJob(site, itemId, ["submitted", "processing"], "processing"))) return;
    const end = (status: string, outcome: JobOutcome) =>
      moveJob(site, itemId, ["processing"], status, outcome);
    try {
      await perform(site, kind, job);
    } catch (error) {
      if (error instanceof Undo) {
        if (error.outcome)
          await end(error.outcome.problems.length > 0 ? "failed" : "checked", error.outcome);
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
  },
});
