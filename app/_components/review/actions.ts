"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { setMember } from "#accounts/memberships";
import { attempt, type Outcome, textIn } from "#app/_server/forms";
import { getActor, getContext, recordOf } from "#app/_server/pages";
import { isCurator } from "#core/access/caller";
import { issueKey, revokeKey } from "#core/access/item-keys";
import { issueLink, revokeLink } from "#core/access/reviewer-links";
import { unreadableRequest } from "#core/errors";
import { JOB } from "#core/jobs/job-type";
import { write } from "#core/store/write";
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

export async function revokeKeyAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    await revokeKey(...(await recordOf(data)), textIn(data, "id"));
    refresh();
    return {};
  });
}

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

export async function revokeLinkAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    await revokeLink(...(await recordOf(data)), textIn(data, "id"));
    refresh();
    return {};
  });
}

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
