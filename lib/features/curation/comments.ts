import { forbidden } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { mayEdit, passes } from "#core/access/policy";
import { rateLimit } from "#core/access/rate-limits";
import { recordEvents } from "#core/records/events";
import { inTransaction, type Site } from "#core/site";
import type { Input } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { prose } from "#core/types/fields";
import type { Version } from "#core/types/version";
import { LONGEST_NOTE } from "#core/write/take-step";
import { notifyOfComment } from "#features/news/notify";

const commentFields = {
  comment: prose({
    label: "Comment",
    max: LONGEST_NOTE,
    required: true,
    missing: "Write a comment first",
  }),
};

export function mayComment(site: Site, caller: Caller, version: Version): boolean {
  const type = site.types.get(version.type);
  const { comment } = type.policy;
  return comment ? passes(comment, caller, version) : mayEdit(type, caller, version);
}

/** A comment is an event, so that the thread and the history are one record. */
export async function addComment(
  site: Site,
  caller: Caller,
  version: Version,
  input: Input,
): Promise<void> {
  if (!mayComment(site, caller, version))
    throw forbidden("Only the submitter and curators can comment.");
  const values = requireValid(commentFields, input);
  if (!caller.user) await rateLimit(site, "anonymousWritesPerHour", caller.key?.id).spend();
  const note = values.comment;
  await inTransaction(site, async (tx) => {
    await recordEvents(tx, caller, [{ version, action: "comment", note }]);
    await notifyOfComment(tx, caller, version, note);
  });
}
