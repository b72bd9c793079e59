// A dataset frozen at one moment. It holds records that may have been taken out since, so it keeps
// the readers that the dataset had then until an administrator of the dataset opens it to more.

import { sql } from "kysely";
import { grantee, holders, holdersOn } from "#core/access/grants";
import { administrators, allOf, anyOf, inState, member, not, type Rule } from "#core/access/rules";
import { addGrants, refreshGrants } from "#core/records/grants";
import { loadedBy } from "#core/records/sql-property";
import { loadOfType } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import { defineType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import type { Workflow } from "#core/types/workflow";
import { announce } from "#features/citing/feed";
import { managers, READ, readers } from "../access/rules";
import { citeRelease } from "../records/citation";
import { releaseShape } from "../shapes/containers";
import { RELEASE } from "../shapes/names";
import { holdsHidden } from "./borrowed";

const RELEASED = "released";
export const WITHDRAWN = "withdrawn";

/** Who, other than members and reviewers, can read the records of a dataset, given as itself or as a release of it. */
export const audienceOf = (version: Version) =>
  holdersOn(version, READ, "scope").filter((holder) => !holder.startsWith(holders.link("")));

/** Whether some who can read the dataset cannot read this release of it. */
export function isKeptClosed(release: Version): boolean {
  const admitted = holdersOn(release, READ);
  const isAdmitted = (holder: string) =>
    admitted.includes(holder) ||
    admitted.includes(holders.anyone) ||
    (admitted.includes(holders.users) && holder !== holders.anyone);
  return !audienceOf(release).every(isAdmitted);
}

export async function admit(tx: Tx, release: Version, audience: string[]): Promise<void> {
  const fresh = audience.filter((holder) => !holdersOn(release, READ).includes(holder));
  await addGrants(
    tx,
    fresh.map((holder) => ({ item_id: release.item_id, permission: READ, holder })),
  );
  await refreshGrants(tx, [release]);
}

async function findObstacleToOpening(site: Site, release: Version): Promise<string | undefined> {
  if (!isKeptClosed(release))
    return "Everyone who can read the dataset can read this release already.";
  if (await holdsHidden(site, site.types.narrow(release, RELEASE)))
    return "It holds records of another dataset that are not public any more. Freeze a new release instead.";
  return undefined;
}

const workflow: Workflow = {
  initial: RELEASED,
  states: {
    [RELEASED]: { label: "Released", released: true },
    [WITHDRAWN]: {
      label: "Withdrawn",
      tone: "refused",
      released: true,
      notice: "Its citation stays, but its file is no longer offered.",
    },
  },
  transitions: [
    {
      name: "open",
      label: "Open to the dataset's readers",
      done: "opened",
      from: [RELEASED],
      to: RELEASED,
      who: allOf(
        managers,
        not(() => ({ on: "item", permission: READ, holders: [holders.anyone] })),
      ),
      warning:
        "Everyone who can read the dataset will get this file, with any records that have been taken out since it was frozen.",
      guard: findObstacleToOpening,
    },
    {
      name: "withdraw",
      label: "Withdraw",
      done: "withdrawn",
      from: [RELEASED],
      to: WITHDRAWN,
      who: managers,
      reason: "required",
      warning:
        "Its page stays, with its citation and your reason. Only the dataset's administrators can then download it.",
    },
    {
      name: "reinstate",
      label: "Reinstate",
      done: "reinstated",
      from: [WITHDRAWN],
      to: RELEASED,
      who: managers,
    },
  ],
};

const reviewers: Rule = ({ key }) =>
  key?.scope === "review" && { on: "scope", permission: READ, holders: [holders.link(key.id)] };

export const releaseType = defineType(releaseShape, {
  naming: {
    titleOf: ({ name }) => name,
    iri: "https://schema.org/Dataset",
    cited: { as: "Dataset", authors: ["dataset.authors"], adjust: citeRelease },
  },
  access: {
    policy: {
      create: administrators,
      read: anyOf(member(), managers, reviewers, allOf(readers, grantee(READ))),
      edit: administrators,
      insiders: managers,
      download: anyOf(inState(RELEASED), managers),
    },
    managed: true,
    scope: "dataset",
  },
  lifecycle: { versioning: "reviewed", workflow },
  writing: {
    uniqueBy: ({ dataset, number }) => [
      {
        field: "number",
        of: [dataset, number],
        message: "Another release was made at the same moment",
      },
    ],
    async afterWrite(tx, written) {
      for (const { after } of written.filter(({ transition }) => transition?.name === "open")) {
        await admit(tx, after, audienceOf(after));
        await announce(tx, after);
      }
    },
  },
  reading: {
    calculated: {
      withdrawal_reason: {
        label: "Why it was withdrawn",
        load: loadedBy(sql`(
        select note from events e join event_details on event_id = e.id
        where e.item_id = v.item_id and action = 'withdraw' and v.status = ${WITHDRAWN} order by e.id desc limit 1)`),
      },
    },
    embedded: ["dataset.authors"],
    unlisted: true,
  },
});

/** All of them, oldest first, deleted ones too. */
export const loadReleases = (site: Site, { item_id }: Version) =>
  loadOfType(site, RELEASE, sql`v.scope_id = ${item_id}`);
