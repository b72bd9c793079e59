// What an owner can give to others, take back, and hand over.

import { sql } from "kysely";
import { groupBy } from "#base/collections";
import { forbidden, invalidField, Refusal } from "#base/errors";
import { inSentence } from "#base/text";
import type { Caller } from "#core/access/caller";
import { holders, holdersOn, OWN, userIdOf } from "#core/access/grants";
import { isInsider, passes } from "#core/access/policy";
import { recordEvents } from "#core/records/events";
import { addGrants, loadGrants, removeGrants } from "#core/records/grants";
import { lockLatest } from "#core/records/locks";
import { loadLatest, loadReadableVersions, loadVersions } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Input } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { choice, integer, text } from "#core/types/fields";
import type { Fields } from "#core/types/shape";
import type { Version } from "#core/types/version";
import { findPerson } from "#features/accounts/memberships";
import { tellUser } from "#features/news/notify";
import {
  DELETE,
  FOLLOW,
  modelOwner,
  onModel,
  onRevision,
  ownerOf,
  ownersGrants,
  READ,
  WRITE,
} from "./rights";
import { UNPUBLISHED } from "./states";

/** Each level includes those before it. */
export const ACCESS = {
  revision: "Read one revision",
  all: "Read all the revisions there are now",
  future: "Read all revisions, and future ones",
  write: "Read everything, upload revisions and annotate",
};

const user = text({ label: "Username or email address", required: true });

const shareFields = {
  user,
  access: choice({ label: "What they may do", options: ACCESS, required: true }),
  revision: integer({ label: "Revision", min: 1 }),
} satisfies Fields;

const PERMISSIONS: Partial<Record<keyof typeof ACCESS, string[]>> = {
  future: [FOLLOW],
  write: [FOLLOW, WRITE],
};

/** Anyone but the curators loses these when curation begins, and so cannot pass them on. */
function requireUnpublished(latest: Version, what: string): void {
  if (latest.status !== UNPUBLISHED) throw new Refusal(409, `Curation has begun, so ${what}.`);
}

const revisionsToGive = async (site: Site, caller: Caller, model: Version) =>
  (await loadReadableVersions(site, caller, model)).filter(({ deleted }) => !deleted);

interface Dealing<Given> {
  tx: Tx;
  latest: Version;
  values: Given;
  person: Version;
  holder: string;
}

/** Checks the owner and the input under the model's lock. `work` returns what the history should say. */
function deal<Given extends { user: string }>(
  site: Site,
  caller: Caller,
  model: Version,
  action: string,
  checkInput: () => Given,
  work: (dealing: Dealing<Given>) => Promise<string>,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const latest = await lockLatest(tx, model.item_id);
    if (!passes(modelOwner, caller, latest)) throw forbidden("Only the model's owner can do this.");

    const values = checkInput();
    const { version: person } = await findPerson(tx, caller, values.user);
    const holder = holders.user(person.item_id);
    if (holder === ownerOf(latest)) throw invalidField("user", `${person.title} owns the model`);
    const note = `${person.title}${await work({ tx, latest, values, person, holder })}`;
    await recordEvents(tx, caller, [{ version: model, action, note }]);
  });
}

export function share(site: Site, caller: Caller, model: Version, input: Input): Promise<void> {
  return deal(
    site,
    caller,
    model,
    "share",
    () => requireValid(shareFields, input),
    async ({ tx, latest, values, person, holder }) => {
      const { access, revision: wanted = model.number } = values;
      const permissions = PERMISSIONS[access] ?? [];
      if (permissions.length > 0)
        requireUnpublished(latest, "only existing revisions can be shared");
      const revisions = (await revisionsToGive(tx, caller, model)).filter(
        ({ number }) => access !== "revision" || number === wanted,
      );
      const newest = revisions.at(-1);
      if (!newest)
        throw invalidField(
          "revision",
          `You can read no revision ${wanted}, so you cannot share it`,
        );
      await addGrants(tx, [
        ...revisions.map((each) => onRevision(each, holder)),
        ...onModel(model, holder, permissions),
      ]);
      const may = access === "revision" ? `read revision ${wanted}` : inSentence(ACCESS[access]);
      await tellUser(tx, person.item_id, newest, "shared with you", `You may ${may}.`);
      return ` may ${may}`;
    },
  );
}

/** Writing needs sight of what others upload, so it goes with the future revisions. */
export function unshare(site: Site, caller: Caller, model: Version, input: Input): Promise<void> {
  return deal(
    site,
    caller,
    model,
    "unshare",
    () => requireValid(shareFields, input),
    async ({ tx, latest, values, person, holder }) => {
      const { access } = values;
      if (!PERMISSIONS[access])
        throw invalidField(
          "access",
          "Reading a revision cannot be taken back, as it may have been read already",
        );
      requireUnpublished(latest, "there is nothing left to take back");
      const [held, what] =
        access === "write" ? [WRITE, "write"] : [FOLLOW, "read future revisions"];
      if (!holdersOn(latest, held).includes(holder))
        throw new Refusal(
          409,
          `${person.title} has no right to ${what}, so there is nothing to take back.`,
        );
      await removeGrants(tx, [model.item_id], [WRITE, held], holder);
      return ` may no longer ${what}`;
    },
  );
}

export function transfer(site: Site, caller: Caller, model: Version, input: Input): Promise<void> {
  return deal(
    site,
    caller,
    model,
    "transfer",
    () => requireValid({ user }, input),
    async ({ tx, latest, person, holder }) => {
      requireUnpublished(latest, "the model cannot be handed over");
      if (!(await loadGrants(tx, model.item_id)).some((grant) => grant.holder === holder))
        throw invalidField(
          "user",
          `Share the model with ${person.title} first. Only a collaborator can take it over`,
        );
      const revisions = await revisionsToGive(tx, caller, model);
      const former = ownerOf(latest);
      await tx.db
        .deleteFrom("grants")
        .where((where) => where.and({ item_id: model.item_id, version: 0, holder: former }))
        .where("permission", "in", [OWN, WRITE, DELETE, READ])
        .execute();
      await addGrants(tx, [
        ...ownersGrants(model, holder),
        ...revisions.map((each) => onRevision(each, holder)),
      ]);
      await tellUser(
        tx,
        person.item_id,
        latest,
        "handed over to you",
        "You now own it: you can share it, delete it and begin its curation.",
      );
      return " now owns it";
    },
  );
}

/** A reviewer sees what the link's maker does, later revisions included until curation begins. */
export async function grantToReviewer(
  tx: Tx,
  caller: Caller,
  latest: Version,
  holder: string,
): Promise<void> {
  const revisions = await revisionsToGive(tx, caller, latest);
  await addGrants(tx, [
    ...revisions.map((each) => onRevision(each, holder)),
    ...onModel(latest, holder, latest.status === UNPUBLISHED ? [FOLLOW] : []),
  ]);
}

/** Who can do what. Only revisions that the caller can read are named. */
export async function readSharing(site: Site, caller: Caller, model: Version) {
  const latest = await loadLatest(site, model.item_id);
  if (!isInsider(site.types.get(model.type), caller, latest))
    throw forbidden(
      "Only the owner, and those who may write, can see whom this model is shared with.",
    );
  const revisions = await revisionsToGive(site, caller, model);
  const byHolder = groupBy(await loadGrants(site, model.item_id), ({ holder }) => holder);
  const ids = [...byHolder.keys()].flatMap((holder) => userIdOf(holder) ?? []);
  const people = (await loadVersions(site, sql`v.item_id = any(${ids}::int[])`)).map(
    ({ item_id, uuid, title }) => {
      const held = byHolder.get(holders.user(item_id)) ?? [];
      const has = (permission: string, version = 0) =>
        held.some((grant) => grant.permission === permission && grant.version === version);
      return {
        user: uuid,
        name: title,
        owner: has(OWN),
        write: has(WRITE),
        future: has(FOLLOW),
        revisions: revisions.map(({ number }) => number).filter((number) => has(READ, number)),
      };
    },
  );
  return {
    people: people.sort(
      (a, b) => Number(b.owner) - Number(a.owner) || a.name.localeCompare(b.name, "en"),
    ),
    curators: {
      owner: ownerOf(latest) === holders.curators,
      write: holdersOn(latest, WRITE).includes(holders.curators),
    },
    revisions: revisions.map(({ number }) => number),
    published: revisions.filter(({ released_at }) => released_at).map(({ number }) => number),
    may_share: passes(modelOwner, caller, latest),
    may_share_future: passes(modelOwner, caller, latest) && latest.status === UNPUBLISHED,
  };
}

export type Sharing = Awaited<ReturnType<typeof readSharing>>;
