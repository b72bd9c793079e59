"use server";

import { z } from "zod";
import { attempt } from "#app/_server/forms";
import { getActor } from "#app/_server/pages";
import { unreadableRequest } from "#base/errors";
import { count } from "#base/text";
import { OUTCOMES } from "#catalogues/sequences/entries/data";
import { approveEntries, discardEntries } from "#catalogues/sequences/members/decisions";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { versionName } from "#catalogues/sequences/processing/wire-checks";

const decisionSchema = z.object({
  organism: z.string(),
  action: z.enum(["release", "discard"]),
  choice: z.object({
    names: z.array(versionName).optional(),
    outcomes: z.array(z.enum(OUTCOMES)).optional(),
    groupIds: z.array(z.int32()).optional(),
    upToId: z.int32().optional(),
  }),
});

export type Decision = z.infer<typeof decisionSchema>;

export async function decideOnEntriesAction(given: Decision) {
  return attempt(async () => {
    const { site, caller } = await getActor();
    const decision = decisionSchema.safeParse(given).data;
    if (!decision) throw unreadableRequest();
    const [decide, done] =
      decision.action === "release" ? [approveEntries, "Released"] : [discardEntries, "Discarded"];
    const decided = await decide(
      site,
      caller,
      findOrganism(site, decision.organism),
      decision.choice,
    );
    return { notice: `${done} ${count(decided.length, "entry", "entries")}.` };
  });
}
