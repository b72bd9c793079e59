// Work that a person started and can watch. It is an item, so it has frames, search and a policy.

import { sql } from "kysely";
import { administrators, allOf, inState, not, owner, signedIn } from "#core/access/rules";
import { loadedBy } from "#core/records/sql-property";
import type { Site, Tx } from "#core/site";
import type { Written } from "#core/types/change";
import { text } from "#core/types/fields";
import type { LoadedCalculated } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { FieldKind } from "#core/types/shape";
import { defineShape } from "#core/types/shape";
import type { Version } from "#core/types/version";
import type { Workflow } from "#core/types/workflow";
import type { Preview } from "#features/imports/preview";
import type { Finding } from "#features/imports/records";
import { enqueueJobs } from "./lanes";

export const JOB = "Job";

/** Progress changes too often for the write path, so it has a table of its own. */
const ofRun = (
  label: string,
  kind: FieldKind,
  column: string,
  many?: boolean,
): LoadedCalculated => ({
  label,
  kind,
  many,
  load: loadedBy(sql.ref(column), sql`join job_runs using (item_id)`),
});

/** The name of the file that `@@download` gives. */
const loadResults = loadedBy(
  sql`f.name`,
  sql`join job_files f on f.item_id = v.item_id and f.result_type is not null`,
);

export const findJobKind = ({ catalogues }: Site, { properties }: Version) =>
  catalogues.flatMap(({ jobKinds }) => jobKinds ?? []).find(({ name }) => name === properties.kind);

const jobShape = defineShape({
  name: JOB,
  collection: "jobs",
  title: "Job",
  plural: "Jobs",
  description: "Work that runs in the background, such as an import.",
  fields: {
    kind: text({ label: "Kind", required: true }),
    subject: text({ label: "Subject", required: true }),
    started_from: text({ label: "The page that starts such a job", unsearched: true }),
    leads_to: text({ label: "The page of its records", unsearched: true }),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    Job: typeof jobShape & {
      calculated: {
        stage: string;
        done: number;
        total: number;
        log: string[];
        result: string;
        problems: Finding[];
        preview: Preview;
      };
    };
  }
}

const workflow: Workflow = {
  initial: "submitted",
  states: {
    submitted: { label: "Waiting", tone: "progress" },
    processing: { label: "Running", tone: "progress" },
    checked: { label: "Checked", tone: "attention", awaits: owner, settledAt: () => "/jobs/" },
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
    {
      name: "retry",
      label: "Try again",
      done: "started again",
      from: ["failed", "cancelled"],
      to: "submitted",
      who: owner,
    },
  ],
};

/** A job that runs again starts with a clean slate, and a removed one loses its files. */
async function startDue(tx: Tx, written: Written[]): Promise<void> {
  const due = written.filter(({ after }) => after.status === "submitted" && !after.deleted);
  for (const { after, transition } of due.filter(({ before }) => before)) {
    const ahead = transition?.name === "proceed" && { check_only: false };
    await tx.db
      .updateTable("job_runs")
      .set({ done: 0, stage: "", log: "[]", problems: "[]", preview: null, ...ahead })
      .where("item_id", "=", after.item_id)
      .execute();
    await tx.db
      .deleteFrom("job_files")
      .where("item_id", "=", after.item_id)
      .where("result_type", "is not", null)
      .execute();
  }
  for (const { after } of written.filter(({ after }) => after.deleted))
    await tx.db.deleteFrom("job_files").where("item_id", "=", after.item_id).execute();
  await enqueueJobs(
    tx,
    due.map(({ after }) => after),
  );
}

export const jobType = defineType(jobShape, {
  naming: { titleOf: ({ subject }) => subject },
  access: {
    policy: {
      create: administrators,
      read: owner,
      list: signedIn,
      edit: administrators,
      insiders: owner,
      remove: allOf(owner, not(inState("submitted", "processing"))),
    },
    managed: true,
  },
  lifecycle: { versioning: "live", workflow },
  writing: { afterWrite: startDue },
  reading: {
    calculated: {
      stage: ofRun("Stage", "text", "stage"),
      done: ofRun("Done", "integer", "done"),
      total: ofRun("Total", "integer", "total"),
      log: ofRun("Log", "text", "log", true),
      result: { label: "File", load: loadResults },
      problems: ofRun("Problems", "object", "problems", true),
      preview: ofRun("What it would store", "object", "preview"),
    },
    columns: { date_created: "Started" },
    unlisted: true,
  },
});
