// Adding, listing, deleting and restoring a model's revisions.

import { forbidden, invalidField, notFound, Refusal } from "#base/errors";
import { type Caller, isAdministrator } from "#core/access/caller";
import { grantee } from "#core/access/grants";
import { mayRemove, passes } from "#core/access/policy";
import { addGrants } from "#core/records/grants";
import { lockLatest } from "#core/records/locks";
import { loadAllVersions, loadReadable, loadReadableVersions } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Input, Update } from "#core/types/change";
import type { Version } from "#core/types/version";
import { setRetracted } from "#core/write/retract";
import { write } from "#core/write/write";
import { MODEL } from "./model-shape";
import { DELETE, followersGrants } from "./rights";

/** It names no tag, so two uploads at once take turns and both survive. */
export function revisionOf(model: Version, input: Input): Update {
  if (!input.file) throw invalidField("file", "Choose a model file");
  return { itemId: model.item_id, input, newVersion: true };
}

/** Oldest first. */
export async function listRevisions(site: Site, caller: Caller, model: Version) {
  const versions = site.types.only(await loadReadableVersions(site, caller, model), MODEL);
  const uploaders = await loadReadable(
    site,
    caller,
    versions.flatMap(({ properties }) => properties.uploaded_by ?? []),
  );
  return versions.map((version) => {
    const {
      uploaded_by,
      submitter_name = "",
      uploaded_at = "",
      comment = "",
      minor = false,
      format,
    } = version.properties;
    const account = uploaders.find(({ uuid }) => uuid === uploaded_by);
    return {
      version,
      uploader: account?.title ?? (version.number === 1 ? submitter_name : "Unknown"),
      uploadedAt: new Date(uploaded_at),
      comment,
      minor,
      format: format ?? "",
    };
  });
}

export type Revision = Awaited<ReturnType<typeof listRevisions>>[number];

/** Why the caller cannot delete this revision, if they cannot. Deleting the only one deletes the model. */
export function objectionToDeleting(
  site: Site,
  caller: Caller,
  revision: Version,
  alone: boolean,
): Refusal | undefined {
  if (!passes(grantee(DELETE, "version"), caller, revision))
    return forbidden(
      "Only its uploader can delete a revision, and not once it has been sent for curation.",
    );
  if (!revision.latest || revision.deleted)
    return new Refusal(409, "Only the latest revision can be deleted.");
  if (revision.released_at)
    return new Refusal(409, "A published revision may have been cited, and cannot be deleted.");
  if (alone && !mayRemove(site.types.get(revision.type), caller, revision))
    return forbidden("This is the only revision, and only the owner can delete the model.");
  return undefined;
}

function withRevision(
  site: Site,
  model: Version,
  number: number,
  work: (tx: Tx, revision: Version, all: Version[]) => Promise<unknown>,
) {
  return inTransaction(site, async (tx) => {
    await lockLatest(tx, model.item_id);
    const all = await loadAllVersions(tx, model.item_id);
    const revision = all.find((each) => each.number === number);
    if (!revision) throw notFound(`This model has no revision ${number}.`);
    await work(tx, revision, all);
  });
}

export function deleteRevision(
  site: Site,
  caller: Caller,
  model: Version,
  number = model.number,
): Promise<void> {
  return withRevision(site, model, number, (tx, revision, all) => {
    const alone = all.every((each) => each === revision || each.retracted);
    const objection = objectionToDeleting(tx, caller, revision, alone);
    if (objection) throw objection;
    return alone
      ? write(tx, caller, { itemId: model.item_id, action: "delete" })
      : setRetracted(tx, caller, revision, true);
  });
}

export function restoreRevision(
  site: Site,
  caller: Caller,
  model: Version,
  number = model.number,
): Promise<void> {
  if (!isAdministrator(caller)) throw forbidden("Only an administrator can restore a revision.");
  return withRevision(site, model, number, async (tx, revision) => {
    if (!revision.retracted)
      throw new Refusal(409, `Revision ${number} was not deleted by itself.`);
    await setRetracted(tx, caller, revision, false);
    await addGrants(tx, followersGrants(revision));
  });
}
