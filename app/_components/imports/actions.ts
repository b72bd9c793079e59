"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { getActor } from "#app/_server/pages";
import { invalidField } from "#base/errors";
import { textIn } from "#base/form-data";
import { findVersion } from "#core/records/references";
import { pathOf } from "#core/records/versions";
import { startBulkChange } from "#features/imports/bulk-change";
import { mendImport } from "#features/imports/mend-import";
import { JOB } from "#features/jobs/job-type";

export async function mendAction(uuid: string, mends: unknown): Promise<Outcome> {
  return attempt(async () => {
    const { site, caller } = await getActor();
    await mendImport(
      site,
      caller,
      await findVersion(site, caller, { name: String(uuid), within: JOB }),
      mends,
    );
    refresh();
    return {};
  });
}

export async function bulkChangeAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const { site, caller } = await getActor();
    const ticked = textIn(data, "which") === "ticked";
    const records = ticked ? data.getAll("records") : undefined;
    if (records?.length === 0)
      throw invalidField("which", "Tick some records, or choose all that match");
    const field = textIn(data, "field");
    const change = field === "status" ? { discard: true } : { field, value: textIn(data, "value") };
    const search = { parameters: new URLSearchParams(textIn(data, "search")) };
    redirect(
      pathOf(site, await startBulkChange(site, caller, search, { ...change, records }, true)),
    );
  });
}
