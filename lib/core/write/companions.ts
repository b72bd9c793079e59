// A step that cascades takes along the unreleased items that its subject links to, near and far.
import { sql } from "kysely";
import type { Caller } from "../access/caller";
import { mayRead } from "../access/policy";
import { loadVersions, tagOf } from "../records/versions";
import type { Site } from "../site";
import type { Version } from "../types/version";

/** Names a version exactly as it was seen. */
export const sightingOf = (version: Version) => `${version.uuid} ${tagOf(version)}`;

/** An item that has a released version needs nothing: the public can follow the link already. */
export async function findCompanions(
  site: Site,
  caller: Caller,
  subjects: Version[],
  action: string,
): Promise<Version[]> {
  const ready = site.types.all.flatMap(({ name, workflow }) =>
    workflow.transitions
      .filter((transition) => transition.name === action && transition.cascades)
      .flatMap(({ from }) => from.map((status) => `${name} ${status}`)),
  );
  if (ready.length === 0 || subjects.length === 0) return [];
  const ids = subjects.map(({ id }) => id);
  const found = await loadVersions(
    site,
    sql`v.id <> all(${ids}) and v.id = any(array(
      with recursive reached (id) as (
        select unnest(${ids}::int[])
        union
        select t.id from reached join links l on l.version_id = reached.id
        join versions t on t.item_id = l.target_id and t.latest and not t.deleted and t.type || ' ' || t.status = any(${ready})
        where not exists (select from versions where item_id = t.item_id and released_at is not null)
      ) select id from reached))`,
  );
  return found.filter((version) => mayRead(site.types.get(version.type), caller, version));
}
