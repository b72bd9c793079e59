import { own } from "#base/collections";
import { capitalised, quoted } from "#base/text";
import type { ItemType } from "#core/types/item-type";

/** The events that are no step of a workflow. */
export const ACTION_TITLES: Record<string, string> = {
  create: "Created",
  edit: "Edited",
  comment: "Commented on",
  delete: "Deleted",
  restore: "Restored",
  discard: "Discarded",
  purge: "Purged",
  assign: "Assigned",
  propose: "Proposed",
  relate: "Related record added",
  unrelate: "Related record removed",
  "set-status": "Status set",
  "edit-sheet": "Additional properties changed",
  "issue-key": "Key issued",
  "revoke-key": "Key revoked",
  "issue-link": "Reviewer link issued",
  "revoke-link": "Reviewer link revoked",
  "delete-version": "Version deleted",
  "restore-version": "Version restored",
  "set-member": "Members changed",
  "set-privileges": "Privileges set",
  "grant-account": "Account granted",
  "remove-account": "Account removed",
  "link-identity": "Sign-in provider connected",
};

export const transitionNamed = (type: ItemType | undefined, action: string) =>
  type?.workflow.transitions.find(({ name }) => name === action);

export const actionTitle = (type: ItemType | undefined, action: string) =>
  own(ACTION_TITLES, action) ??
  capitalised(transitionNamed(type, action)?.done ?? action.replaceAll("-", " "));

/** The words for how `actorOf` names a caller. */
export function actorTitle({ actor, person }: { actor: string; person: string | null }): string {
  if (actor.startsWith("api:"))
    return `A script, with the key ${quoted(actor.slice("api:".length))}`;
  if (!actor.startsWith("admin:")) return person ?? `The ${actor}`;
  return `${person ?? actor.slice("admin:".length)} (curator)`;
}
