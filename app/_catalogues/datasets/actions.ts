"use server";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { recordOf } from "#app/_server/pages";
import { onRecord } from "#app/_server/record-action";
import { Refusal } from "#base/errors";
import { textIn } from "#base/form-data";
import { count } from "#base/text";
import { urls } from "#base/urls";
import { startExport } from "#catalogues/datasets/export/export-job";
import { claimPerson } from "#catalogues/datasets/lists/person-claims";
import { deleteRecords, moveRecords } from "#catalogues/datasets/records/batches";
import { startRelease } from "#catalogues/datasets/releases/release-job";
import { decideRequest } from "#catalogues/datasets/requests/request-decisions";
import { COLLECTION_REQUEST, DATASET, PERSON } from "#catalogues/datasets/shapes/names";
import { pathOf } from "#core/records/versions";
import type { Input } from "#core/types/change";

export async function exportAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, dataset] = await recordOf(data, DATASET);
    redirect(pathOf(site, await startExport(site, caller, dataset, textIn(data, "format"))));
  });
}

export async function releaseAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, dataset] = await recordOf(data, DATASET);
    redirect(pathOf(site, await startRelease(site, caller, dataset)));
  });
}

/** `to` is a dataset, or `delete`. */
export async function batchAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [to, choice] = [
      textIn(data, "to"),
      { all: textIn(data, "which") === "all", records: data.getAll("records") },
    ];
    const context = await recordOf(data, DATASET);
    const total = await (to === "delete"
      ? deleteRecords(...context, choice)
      : moveRecords(...context, { ...choice, to }));
    refresh();
    return {
      notice: `${count(total, "record was", "records were")} ${to === "delete" ? "deleted" : "moved"}.`,
    };
  });
}

const decide = (data: FormData, input: Input) =>
  onRecord(data, (...on) => decideRequest(...on, input), COLLECTION_REQUEST);

export const decideItemsAction = async (_: Outcome, data: FormData) =>
  decide(data, {
    state: textIn(data, "state"),
    reason: textIn(data, "reason"),
    records: data.getAll("records"),
  });

/** Each record's catalogue number comes under its uuid. */
export async function registerAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const records = data.getAll("records").map(String);
    if (records.length === 0) throw new Refusal(422, "Tick the individuals to register");
    const catalog_numbers = Object.fromEntries(records.map((uuid) => [uuid, textIn(data, uuid)]));
    return decide(data, { state: "registered", records, catalog_numbers });
  });
}

export async function claimAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, person] = await recordOf(data, PERSON);
    const waiting = await claimPerson(site, caller, site.types.narrow(person, PERSON));
    if (waiting) redirect(urls.receipt(waiting.uuid));
    refresh();
    return {};
  });
}
