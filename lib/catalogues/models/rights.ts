// Who holds what on a model, and how uploads and curation change that.

import type { Caller } from "#core/access/caller";
import { grantee, holders, holdersOn, OWN } from "#core/access/grants";
import { anyOf, released } from "#core/access/rules";
import { addGrants, type Grant, removeGrants } from "#core/records/grants";
import { loadAllVersions } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { oneOf } from "#db/conditions";
import { MODEL } from "./model-shape";
import { UNPUBLISHED } from "./states";

/** On one revision; or on the model, which only the curators as a group are given. */
export const READ = "read";
/** To be given each later revision to read. */
export const FOLLOW = "follow";
export const WRITE = "write";
/** On the model, or on one revision. */
export const DELETE = "delete";

export const modelOwner = grantee(OWN);
export const writer = grantee(WRITE);
export const reader = anyOf(released, grantee(READ, "version"), grantee(READ));

export const ownerOf = (model: Version) => holdersOn(model, OWN)[0] ?? holders.curators;

export const onModel = ({ item_id }: Version, holder: string, permissions: string[]): Grant[] =>
  permissions.map((permission) => ({ item_id, holder, permission }));

export const onRevision = (
  { item_id, number }: Version,
  holder: string,
  permission = READ,
): Grant => ({
  item_id,
  version: number,
  holder,
  permission,
});

export const ownersGrants = (model: Version, owner: string) =>
  onModel(model, owner, [OWN, WRITE, DELETE, owner === holders.curators ? READ : FOLLOW]);

export const followersGrants = (revision: Version) =>
  holdersOn(revision, FOLLOW).map((follower) => onRevision(revision, follower));

/** A first upload makes its uploader the owner; without an account, the curators are. */
export function uploadGrants(revision: Version, { user }: Caller): Grant[] {
  const uploader = user && holders.user(user.id);
  // Once curation has begun, nobody deletes.
  const permissions = revision.status === UNPUBLISHED ? [READ, DELETE] : [READ];
  return [
    ...(revision.number === 1
      ? ownersGrants(revision, uploader ?? holders.curators)
      : followersGrants(revision)),
    ...(uploader
      ? permissions.map((permission) => onRevision(revision, uploader, permission))
      : []),
  ];
}

export async function handToCurators(tx: Tx, model: Version): Promise<void> {
  await removeGrants(tx, [model.item_id], [WRITE, FOLLOW, DELETE]);
  await addGrants(tx, onModel(model, holders.curators, [READ, WRITE]));
}

/** Who else could write is no longer known, so only the owner and the uploaders get their rights back. */
export async function handBack(tx: Tx, model: Version): Promise<void> {
  await removeGrants(tx, [model.item_id], [READ, WRITE], holders.curators);
  const revisions = tx.types.only(await loadAllVersions(tx, model.item_id), MODEL);
  const uuids = revisions.flatMap(({ properties }) => properties.uploaded_by ?? []);
  const uploaders = await tx.db
    .selectFrom("items")
    .select(["id", "uuid"])
    .where("uuid", "=", oneOf(uuids))
    .execute();
  const deletions = revisions.flatMap((revision) =>
    uploaders
      .filter(({ uuid }) => uuid === revision.properties.uploaded_by)
      .map(({ id }) => onRevision(revision, holders.user(id), DELETE)),
  );
  await addGrants(tx, [...ownersGrants(model, ownerOf(model)), ...deletions]);
}
