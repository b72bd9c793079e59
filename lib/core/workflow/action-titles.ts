import { own } from "../collections";
import { capitalised } from "../text";
import type { ItemType } from "../types/item-type";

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

export function actorTitle({ actor, person }: { actor: string; person: string | null }): string {
  const name = person ?? (actor.startsWith("api:") ? "A script" : undefined);
  return name ? `${name} (${actor})` : `The ${actor}`;
}
