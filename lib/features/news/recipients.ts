import { sql } from "kysely";
import { unique } from "#base/collections";
import { holdersOn, OWN, userIdOf } from "#core/access/grants";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { oneOf } from "#db/conditions";

/** Only confirmed addresses get mail about records. */
const reachable = ({ db }: Site) =>
  db.selectFrom("accounts").where("removed_at", "is", null).where("confirmed_at", "is not", null);

/** The office's addresses from the settings; failing those, the curators'; failing those, the administrators'. */
export async function officeAddresses(site: Site): Promise<string[]> {
  if (site.settings.officeEmails.length > 0) return site.settings.officeEmails;
  const staff = await reachable(site)
    .select(["email", "roles"])
    .where(sql<boolean>`level = 'admin' or 'curator' = any(roles)`)
    .execute();
  const curators = staff.filter(({ roles }) => roles.includes("curator"));
  return (curators.length > 0 ? curators : staff).map(({ email }) => email);
}

export const ownerOf = (version: Version) =>
  userIdOf(holdersOn(version, OWN)[0]) ?? version.owner_id;

/** Returns a function that gives the addresses of an item's own contact and of its owner. */
export async function submitterAddresses(site: Site, versions: Version[]) {
  const ownerIds = unique(versions.map(ownerOf));
  const owners = await reachable(site)
    .select(["user_id", "email"])
    .where("user_id", "=", oneOf(ownerIds))
    .execute();
  const emails = new Map(owners.map(({ user_id, email }) => [user_id, email]));
  return (version: Version): string[] => {
    const contact = site.types.get(version.type).submitter?.(version.properties).contact?.email;
    const addresses = [contact, emails.get(ownerOf(version) ?? 0)].filter(
      (address) => address !== undefined && address !== "",
    );
    return [
      ...new Map(
        addresses.map((address) => [String(address).toLowerCase(), String(address)]),
      ).values(),
    ];
  };
}

export async function userAddresses(site: Site, userIds: number[]): Promise<string[]> {
  const rows = await reachable(site)
    .select("email")
    .where("user_id", "=", oneOf(userIds))
    .execute();
  return rows.map(({ email }) => email);
}
