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
    const { count } = await site.db
      .selectFrom("versions")
      .innerJoin("contents", "version_id", "id")
      .select(({ fn }) => fn.countAll<number>().as("count"))
      .where("type", "=", type.name)
      .where("schema_version", "<", schemaVersionOf(type))
      .executeTakeFirstOrThrow();
    tally.upgraded += count;
  }
  for (let after = 0; ; ) {
    const last = await inTransaction(site, async (tx) => {
      const rows = await tx.db
        .selectFrom("items")
        .select("id")
        .where("id", ">", after)
        .orderBy("id")
        .limit(AT_A_TIME)
        .forNoKeyUpdate()
        .execute();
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
