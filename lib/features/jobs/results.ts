// The file that a job made, and a person's own list of jobs.

import { forbidden, notFound } from "#base/errors";
import type { JsonObject } from "#base/json";
import type { Caller } from "#core/access/caller";
import { requireUser } from "#core/access/caller";
import { loadByIds } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { findJobKind, JOB } from "./job-type";

export const JOBS_PAGE = 25;

/** Its owner's right to what is in it is checked again now. */
export async function findResult(site: Site, caller: Caller, job: Version): Promise<JsonObject> {
  const row = await site.db
    .selectFrom("job_files")
    .innerJoin("files", "files.id", "file_id")
    .innerJoin("job_runs", "job_runs.item_id", "job_files.item_id")
    .select(["name as download", "result_type as type", "sha256", "size", "input"])
    .where("job_files.item_id", "=", job.item_id)
    .where("result_type", "is not", null)
    .executeTakeFirst();
  if (!row) throw notFound("This job has made no file.");
  const { input, ...file } = row;
  const kind = findJobKind(site, job);
  if ((await kind?.mayDownload?.(site, caller, input)) === false)
    throw forbidden("You may no longer read all that this file holds. Start a new job.");
  return file;
}

/** Newest first. */
export async function listOwnJobs(site: Site, caller: Caller, from: number) {
  const own = site.db
    .selectFrom("versions as v")
    .innerJoin("job_runs as r", "r.item_id", "v.item_id")
    .where((where) =>
      where.and({ "v.type": JOB, "v.owner_id": requireUser(caller).id, "v.deleted": false }),
    );
  const [runs, { total }] = await Promise.all([
    own
      .select(["v.id", "r.stage", "r.done", "r.total", "r.log"])
      .orderBy("v.id", "desc")
      .offset(from)
      .limit(JOBS_PAGE)
      .execute(),
    own.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow(),
  ]);
  const versions = await loadByIds(
    site,
    runs.map(({ id }) => id),
  );
  return {
    total,
    jobs: runs.flatMap((run) =>
      versions.filter(({ id }) => id === run.id).map((version) => ({ ...run, version })),
    ),
  };
}
