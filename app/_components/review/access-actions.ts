"use server";

// Who else can open a record: its keys, members and reviewer links.

import { refresh } from "next/cache";
import type { Outcome } from "#app/_server/forms";
import { attempt } from "#app/_server/forms";
import { recordOf } from "#app/_server/pages";
import { onRecord } from "#app/_server/record-action";
import { textIn } from "#base/form-data";
import { setMember } from "#features/accounts/memberships";
import { issueKey, revokeKey } from "#features/keys/item-keys";
import { issueLink, revokeLink } from "#features/keys/reviewer-links";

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
  onRecord(data, (...on) => revokeKey(...on, textIn(data, "id")));

export const setMemberAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) =>
    setMember(...on, textIn(data, "user"), textIn(data, "role") || undefined),
  );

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
  onRecord(data, (...on) => revokeLink(...on, textIn(data, "id")));
