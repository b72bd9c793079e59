import { sql } from "kysely";
import { loadVersions, schemaVersionOf } from "../records/versions";
import { inTransaction, type Site } from "../site";
import { rewriteContents } from "./persist";

const AT_A_TIME = 1000;

/**
 * Stores every version in today's schema, and rebuilds its search row from today's declaration.
 * Readers saw the upgraded form already, so this is no change to an item and leaves no event.
 */
export async function upgradeAll(site: Site): Promise<{ versions: number; upgraded: number }> {
  const tally = { versions: 0, upgraded: 0 };
  for (const type of site.types.all) {
    const { rows } = await sql<{ count: number }>`
      select count(*) from versions v join contents c on c.version_id = v.id
      where v.type = ${type.name} and c.schema_version < ${schemaVersionOf(type)}`.execute(site.db);
    tally.upgraded += rows[0]?.count ?? 0;
  }
  for (let after = 0; ; ) {
    const last = await inTransaction(site, async (tx) => {
      const { rows } = await sql<{
        id: number;
      }>`select id from items where id > ${after} order by id limit ${AT_A_TIME} for no key update`.execute(
        tx.db,
      );
      const versions = await loadVersions(
        tx,
        sql`v.item_id = any(${rows.map(({ id }) => id)}::int[])`,
      );
      await rewriteContents(tx, versions);
      tally.versions += versions.length;
      return rows.at(-1)?.id;
    });
    if (last === undefined) return tally;
    after = last;
  }
}
