import { sql } from "kysely";
import { log } from "#base/log";
import type { Catalogue } from "#core/catalogue";
import { readEnvironment, type Variables } from "#core/settings/environment";
import type { Settings } from "#core/settings/settings";
import { claimState } from "#core/settings/state";
import type { Effect } from "#core/site";
import { inTransaction, type Site } from "#core/site";
import { inTodaysWords } from "#core/types/earlier-options";
import { Registry } from "#core/types/registry";
import { verifyTypes } from "#core/types/verify";
import { connect } from "#db/connection";
import { userType } from "#features/accounts/user-type";
import { tellAffectedOwners } from "#features/corrections/affected-owners";
import { correctionType } from "#features/corrections/correction-type";
import { jobType } from "#features/jobs/job-type";
import { issueInitialKeys } from "#features/keys/item-keys";
import { notify } from "#features/news/notify";
import { publicationServices } from "#features/publications/lookup";
import { publicationType } from "#features/publications/publication-type";
import { writtenByJob } from "../jobs/written-records";

export interface SiteOptions {
  databaseUrl: string;
  catalogues: Catalogue[];
  settings: Settings;
  variables: Variables;
  /** A web process cuts slow queries off; commands and workers let them run. */
  servesRequests?: boolean;
  connections?: number;
}

export const outsideServices = (catalogues: Catalogue[]) => [
  ...catalogues.flatMap(({ outside }) => outside ?? []),
  ...publicationServices,
];

type Configuration = Pick<SiteOptions, "settings" | "catalogues">;

function checkNames({ settings, catalogues }: Configuration): void {
  const check = (setting: string, given: string[], things: { name: string }[], noun: string) => {
    const known = things.map(({ name }) => name);
    const unknown = given.find((name) => !known.includes(name));
    if (unknown)
      throw new Error(
        `The setting ${setting}.${unknown} names no ${noun}. They are: ${known.join(", ")}.`,
      );
  };
  const prefixed = catalogues.filter(
    ({ types }) => !types.some((type) => inTodaysWords(type).accession?.write),
  );
  check("outside", Object.keys(settings.outside), outsideServices(catalogues), "service");
  check("catalogues", settings.catalogues ?? [], catalogues, "catalogue");
  check(
    "accessionPrefixes",
    Object.keys(settings.accessionPrefixes),
    prefixed,
    "catalogue that takes one",
  );
}

const switchedOff = (catalogue: Catalogue): Catalogue => ({
  ...catalogue,
  off: true,
  notices: undefined,
  sources: undefined,
});

export function declareTypes(options: Configuration): Pick<Site, "catalogues" | "types"> {
  const { settings } = options;
  checkNames(options);
  const catalogues = options.catalogues.map((catalogue) =>
    settings.catalogues?.includes(catalogue.name) === false ? switchedOff(catalogue) : catalogue,
  );
  const types = new Registry(
    [userType(catalogues), jobType, publicationType, correctionType],
    catalogues,
  );
  verifyTypes(types);
  return { catalogues, types };
}

const unlessImporting =
  (effect: Effect): Effect =>
  async (tx, caller, written, options) => {
    if (!options.importing) await effect(tx, caller, written, options);
  };

const EFFECTS = [unlessImporting(issueInitialKeys), unlessImporting(notify), tellAffectedOwners];

export function createSite(options: SiteOptions): Site {
  const { settings } = options;
  const { catalogues, types } = declareTypes(options);
  const connection = connect(options.databaseUrl, {
    statementSeconds: options.servesRequests ? settings.limits.querySeconds : 0,
    connections: options.connections,
    // 57P01 is an orderly shutdown, such as our own.
    onError: (error) =>
      log["code" in error && error.code === "57P01" ? "debug" : "warn"](
        `Lost a database connection: ${error.message}`,
      ),
  });
  return {
    ...connection,
    settings,
    catalogues,
    types,
    effects: EFFECTS,
    filters: { import_job: writtenByJob },
    env: readEnvironment(options.variables),
  };
}

/** Gives each catalogue its one chance to create the records that it starts with. */
export async function installCatalogues(site: Site): Promise<void> {
  for (const catalogue of site.catalogues) {
    await inTransaction(site, async (tx) => {
      if (!(await claimState(tx, `installed:${catalogue.name}`, "yes"))) return;
      await catalogue.install?.(tx);
      await catalogue.welcome?.(
        tx,
        await tx.db
          .selectFrom("accounts")
          .select(["user_id", "username"])
          .where("removed_at", "is", null)
          .execute(),
      );
    });
  }
}

/** Some types come from the settings, and one that has items must not be taken out of them. */
export async function checkStoredTypes({ db, types }: Site): Promise<void> {
  const { rows } = await sql<{ type: string }>`
    with recursive stored (type) as (
      select min(type) from versions
      union all
      select (select min(type) from versions where type > stored.type) from stored where type is not null
    ) select type from stored where type <> all(${types.all.map(({ name }) => name)})`.execute(db);
  if (rows[0])
    throw new Error(
      `The database holds records of the type ${rows[0].type}, which the settings do not define. Give the same --config as before.`,
    );
}
