"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { setMember } from "#accounts/memberships";
import { attempt, type Outcome, textIn } from "#app/_server/forms";
import { getActor, getContext, recordOf } from "#app/_server/pages";
import type { Caller } from "#core/access/caller";
import { isCurator } from "#core/access/caller";
import { issueKey, revokeKey } from "#core/access/item-keys";
import { issueLink, revokeLink } from "#core/access/reviewer-links";
import { unreadableRequest } from "#core/errors";
import { JOB } from "#core/jobs/job-type";
import type { Site } from "#core/site";
import { relate, unrelate } from "#core/store/relations";
import type { Version } from "#core/store/versions";
import { write } from "#core/store/write";
import { markSeen } from "#core/work/notifications";
import { assign } from "#core/workflow/assignment";
import { addComment } from "#core/workflow/comments";
import { decideAll, previewCompanions } from "#core/workflow/decisions";
import { DELETED } from "#core/workflow/table";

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
    if (result.outOfSight && !request.bulk) redirect("/curate");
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

export async function commentAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    await addComment(...(await recordOf(data)), { comment: textIn(data, "comment") });
    refresh();
    return {};
  });
}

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

export async function issueKeyAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const value = await issueKey(...(await recordOf(data)), {
      label: textIn(data, "label"),
      scope: textIn(data, "scope"),
    });
    refresh();
    return {
      notice: "Save this key now. It will not be shown again.",
      secrets: [{ label: "Key", value }],
    };
  });
}

export const revokeKeyAction = async (_: Outcome, data: FormData) =>
  withText("id", revokeKey)(data);

export async function setMemberAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    await setMember(
      ...(await recordOf(data)),
      textIn(data, "user"),
      textIn(data, "role") || undefined,
    );
    refresh();
    return {};
  });
}

export async function issueLinkAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const { url } = await issueLink(...(await recordOf(data)), {
      label: textIn(data, "label"),
      days: textIn(data, "days"),
    });
    refresh();
    return {
      notice: "Copy the link now. It will not be shown again.",
      secrets: [{ label: "Reviewer link", value: url }],
    };
  });
}

export const revokeLinkAction = async (_: Outcome, data: FormData) =>
  withText("id", revokeLink)(data);

export async function restoreAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, version] = await recordOf(data);
    await write(site, caller, { itemId: version.item_id, action: "restore" });
    refresh();
    return {};
  });
}

export async function removeJobAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, job] = await recordOf(data, JOB);
    await write(site, caller, { itemId: job.item_id, action: "delete" });
    redirect("/jobs/");
  });
}

/** An action that hands one text of its form to `work`, for the record that the form names. */
const withText =
  (
    name: string,
    work: (site: Site, caller: Caller, version: Version, text: string) => Promise<void>,
  ) =>
  (data: FormData): Promise<Outcome> =>
    attempt(async () => {
      await work(...(await recordOf(data)), textIn(data, name));
      refresh();
      return {};
    });

export const assignAction = async (_: Outcome, data: FormData) => withText("user", assign)(data);

export const relateAction = async (_: Outcome, data: FormData) => withText("item", relate)(data);

export const unrelateAction = async (_: Outcome, data: FormData) =>
  withText("item", unrelate)(data);

export async function markSeenAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const { site, caller } = await getActor();
    await markSeen(site, caller, textIn(data, "up_to"));
    refresh();
    return {};
  });
}
