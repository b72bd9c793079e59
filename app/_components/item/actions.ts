"use server";

import { redirect } from "next/navigation";
import type { Outcome } from "#app/_server/forms";
import { attempt } from "#app/_server/forms";
import { recordOf } from "#app/_server/pages";
import { onRecord } from "#app/_server/record-action";
import { textIn } from "#base/form-data";
import { write } from "#core/write/write";
import { JOB } from "#features/jobs/job-type";
import { relate, unrelate } from "#features/relations/relations";

export const relateAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) => relate(...on, textIn(data, "item")));

export const unrelateAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) => unrelate(...on, textIn(data, "item")));

export async function removeJobAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, job] = await recordOf(data, JOB);
    await write(site, caller, { itemId: job.item_id, action: "delete" });
    redirect("/jobs/");
  });
}
