import { forbidden } from "#base/errors";
import type { KeyScope, Level, MemberRole } from "#db/tables";

export type { KeyScope, Level, MemberRole };

export const LEVELS: Record<Level, string> = {
  registered: "Registered user",
  full: "Full user",
  admin: "Administrator",
};

export const ROLES = {
  curator: "Curator",
  preprocessing_pipeline: "Preprocessing pipeline",
  external_metadata_updater: "External metadata updater",
};

export const roleTitles = (roles: string[]) =>
  Object.entries(ROLES).flatMap(([role, title]) => (roles.includes(role) ? [title] : []));

export interface User {
  id: number;
  uuid: string;
  username: string;
  name: string;
  email: string;
  confirmed: boolean;
  level: Level;
  roles: string[];
  memberships: { itemId: number; type: string; role: MemberRole }[];
}

/** A key to one item, sent by a script or pasted into the key form. */
export interface HeldKey {
  id: string;
  itemId: number;
  scope: KeyScope;
  label: string;
  via: "api" | "form";
}

/** Whoever is asking. A visitor has neither a user nor a key. */
export interface Caller {
  user?: User;
  key?: HeldKey;
  /** The product itself, or the operator on the command line. */
  system?: true;
  /** A catalogue is writing its own managed items for this person. The policy applies as ever. */
  throughCatalogue?: true;
  /** An edit of a shared entry is being tried out as a correction, and will not be stored. */
  proposing?: true;
  address?: string;
  userAgent?: string;
}

export const VISITOR: Caller = {};
export const SYSTEM: Caller = { system: true };

export const isAdministrator = (caller: Caller) =>
  caller.system === true || caller.user?.level === "admin";

export const isCurator = (caller: Caller) =>
  isAdministrator(caller) || (caller.user?.roles.includes("curator") ?? false);

export function requireUser(caller: Caller): User {
  if (!caller.user) throw forbidden("Sign in to do this.");
  return caller.user;
}

export function requireAdministrator(caller: Caller): void {
  if (!isAdministrator(caller)) throw forbidden("Only an administrator can do this.");
}

/** How the change log names a caller. */
export function actorOf(caller: Caller): string {
  if (caller.system) return "system";
  if (caller.key?.via === "api") return `api:${caller.key.label}`;
  return caller.user && isCurator(caller) ? `admin:${caller.user.username}` : "submitter";
}
