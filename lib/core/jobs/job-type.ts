// Work that a person started and can watch. It is an item, so it has frames, search and a policy.
import { sql } from "kysely";
import { administrators, owner, signedIn } from "../access/rules";
import type { Site } from "../site";
import { text } from "../types/fields";
import type { Declaration, LoadedCalculated } from "../types/item-type";
import { asText, type Json } from "../types/json";
import type { FieldKind } from "../types/shape";
import { enqueue } from "./queue";

export const JOB = "Job";

/** The task that runs a job of any kind. */
export const RUN_JOB = { name: "run-job", attempts: 3 };

/** Progress changes too often for the write path, so it has a table of its own. */
function ofRun(label: string, kind: FieldKind, column: string, many?: boolean): LoadedCalculated {
  return {
    label,
    kind,
    many,
    async load({ db }: Site, versions) {
      const { rows } = await sql<{ id: number; value: Json }>`
        select v.id, ${sql.ref(column)} as value from versions v join job_runs using (item_id)
        where v.id = any(${versions.map(({ id }) => id)})`.execute(db);
      return new Map(rows.map(({ id, value }) => [id, value]));
    },
  };
}

export const jobType: Declaration = {
  name: JOB,
  collection: "jobs",
  title: "Job",
  plural: "Jobs",
  description: "Work that runs in the background, such as an import.",
  fields: {
    kind: text({ label: "Kind", required: true }),
    subject: text({ label: "Subject", required: true }),
    started_from: text({ label: "The page that starts such a job" }),
  },
  versioning: "live",
  managed: true,
  apart: true,
  titleOf: ({ subject }) => asText(subject),
  policy: {
    create: administrators,
    read: owner,
    list: signedIn,
    edit: administrators,
    insiders: owner,
  },
  workflow: {
    initial: "submitted",
    states: {
      submitted: { label: "Waiting", tone: "progress" },
      processing: { label: "Running", tone: "progress" },
      checked: { label: "Checked", tone: "attention" },
      success: { label: "Finished" },
      failed: { label: "Failed", tone: "refused" },
      cancelled: { label: "Cancelled", tone: "muted" },
    },
    transitions: [
      {
        name: "proceed",
        label: "Go ahead",
        done: "started",
        from: ["checked"],
        to: "submitted",
        who: owner,
      },
      {
        name: "cancel",
        label: "Cancel",
        done: "cancelled",
        from: ["submitted", "processing", "checked"],
        to: "cancelled",
        who: owner,
      },
    ],
  },
  calculated: {
    stage: ofRun("Stage", "text", "stage"),
    done: ofRun("Done", "integer", "done"),
    total: ofRun("Total", "integer", "total"),
    log: ofRun("Log", "text", "log", true),
    problems: ofRun("Problems", "object", "problems", true),
  },
  columns: { date_created: "Started" },
  async afterWrite(tx, written) {
    const due = written.filter(({ after }) => after.status === "submitted" && !after.deleted);
    const proceeding = due
      .filter(({ transition }) => transition?.name === "proceed")
      .map(({ after }) => after.item_id);
    await sql`update job_runs set check_only = false, done = 0, stage = '' where item_id = any(${proceeding})`.execute(
      tx.db,
    );
    await enqueue(
      tx,
      RUN_JOB,
      due.map(({ after }) => ({ payload: { id: after.item_id } })),
    );
  },
};
