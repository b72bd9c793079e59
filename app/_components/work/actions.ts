"use server";

import { refresh } from "next/cache";
import type { Outcome } from "#app/_server/forms";
import { attempt } from "#app/_server/forms";
import { getActor } from "#app/_server/pages";
import { textIn } from "#base/form-data";
import { markSeen } from "#features/news/notifications";

export async function markSeenAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const { site, caller } = await getActor();
    await markSeen(site, caller, textIn(data, "up_to"));
    refresh();
    return {};
  });
}
