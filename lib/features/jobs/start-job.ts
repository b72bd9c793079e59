import type { JsonObject } from "#base/json";
import { shortened } from "#base/text";
import { type Caller, requireUser, SYSTEM } from "#core/access/caller";
import { storeFile } from "#core/files/store";
import { inTransaction, type Site } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import type { JobFile, JobKind } from "./job-kind";
import { JOB } from "./job-type";

interface NewJob {
  subject: string;
  /** The page on which to try again. */
  startedFrom: string;
  /** The page of the records that it is about. */
  leadsTo?: string;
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
        leads_to: job.leadsTo,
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
