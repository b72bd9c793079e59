// Small facts about a site that must outlive a process and be the same in all of them.
import { PREPARED } from "#db/prepared";
import type { Site } from "../site";

export async function readState({ db }: Site, key: string): Promise<string | undefined> {
  const row = await db
    .selectFrom("site_state")
    .select("value")
    .where("key", "=", key)
    .modifyFront(PREPARED)
    .executeTakeFirst();
  return row?.value;
}

export async function writeState({ db }: Site, key: string, value: string): Promise<void> {
  await db
    .insertInto("site_state")
    .values({ key, value })
    .onConflict((conflict) => conflict.column("key").doUpdateSet({ value }))
    .execute();
}

/** Sets a value unless it is set already. True for the one caller that set it. */
export async function claimState({ db }: Site, key: string, value: string): Promise<boolean> {
  const claimed = await db
    .insertInto("site_state")
    .values({ key, value })
    .onConflict((conflict) => conflict.doNothing())
    .returning("key")
    .executeTakeFirst();
  return claimed !== undefined;
}

const SITE_NAME = "site-name";

export const readSiteName = async (site: Site) =>
  site.settings.siteName ?? (await readState(site, SITE_NAME)) ?? "Accessio";
export const writeSiteName = (site: Site, name: string) => writeState(site, SITE_NAME, name);
