"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt, type Outcome } from "#app/_server/forms";
import { getActor, getContext, recordOf } from "#app/_server/pages";
import { onRecord } from "#app/_server/record-action";
import { unreadableRequest } from "#base/errors";
import { textIn } from "#base/form-data";
import { isCurator } from "#core/access/caller";
import { DELETED } from "#core/types/workflow";
import { write } from "#core/write/write";
import { assign } from "#features/curation/assignment";
import { addComment } from "#features/curation/comments";
import { decideAll, previewCompanions } from "#features/curation/decisions";

const requestSchema = z.object({
  action: z.string().min(1),
  reason: z.string(),
  bulk: z.boolean().optional(),
  companions: z.array(z.string()),
  decisions: z.array(z.object({ uuid: z.guid(), tag: z.string() })),
});

/** Takes one step of the workflow for one record or several, each as the caller saw it. */
export async function decideAction(given: z.infer<typeof requestSchema>) {
  return attempt(async () => {
    const { site, caller } = await getActor();
    const request = requestSchema.safeParse(given).data;
    if (!request) throw unreadableRequest();
    const result = await decideAll(site, caller, request.decisions, request.action, request);
    // The page that asked may be that of a record which the step has put out of the caller's sight.
    if (result.outOfSight && !request.bulk) redirect(`/curate?after=${request.action}`);
    refresh();
    return result;
  });
}

export async function companionsAction(uuids: string[], action: string) {
  const { site, caller } = await getContext();
  return attempt(async () => ({
    companions: await previewCompanions(
      site,
      caller,
      z.array(z.guid()).catch([]).parse(uuids),
      String(action),
    ),
  }));
}

export const commentAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) => addComment(...on, { comment: textIn(data, "comment") }));

export const assignAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) => assign(...on, textIn(data, "user")));

export async function discardAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, version] = await recordOf(data);
    await write(site, caller, {
      itemId: version.item_id,
      input: { status: DELETED },
      expect: textIn(data, "tag"),
    });
    redirect(isCurator(caller) ? "/curate" : "/my");
  });
}

export const restoreAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (site, caller, { item_id }) =>
    write(site, caller, { itemId: item_id, action: "restore" }),
  );
