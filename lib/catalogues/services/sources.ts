import { count } from "#base/text";
import type { Source } from "#features/administration/sources";
import { biotoolsService } from "./biotools/client";
import { syncAllRecords } from "./biotools/sync";
import { edamService, readEdamState, refreshEdam } from "./edam/sync";

const MOST_ERRORS = 20;

const edam: Source = {
  service: edamService,
  title: "EDAM",
  task: refreshEdam,
  async status(site) {
    const { loaded, error } = await readEdamState(site);
    const { terms, version } = await site.db
      .selectFrom("edam_terms")
      .select(({ fn }) => [
        fn.countAll<number>().as("terms"),
        fn.agg<string | null>("mode").withinGroupOrderBy("edam_version").as("version"),
      ])
      .executeTakeFirstOrThrow();
    return {
      held: version ? `Version ${version}, with ${count(terms, "term")}.` : "No terms are loaded.",
      synced_at: loaded ? new Date(loaded) : null,
      errors: error ? [error] : [],
    };
  },
};

const biotools: Source = {
  service: biotoolsService,
  title: "bio.tools",
  task: syncAllRecords,
  async status({ db }) {
    const { entries, synced_at } = await db
      .selectFrom("biotools_records")
      .select(({ fn }) => [
        fn.countAll<number>().as("entries"),
        fn.max("last_synced_at").as("synced_at"),
      ])
      .executeTakeFirstOrThrow();
    const failed = await db
      .selectFrom("biotools_records")
      .select(["lookup_id", "sync_error"])
      .where("sync_error", "<>", "")
      .orderBy("lookup_id")
      .execute();
    return {
      held: `Services name ${count(entries, "entry", "entries")}, of which ${failed.length} could not be fetched.`,
      synced_at,
      errors: failed
        .slice(0, MOST_ERRORS)
        .map(({ lookup_id, sync_error }) => `${lookup_id}: ${sync_error}`),
    };
  },
};

export const sources = [edam, biotools];
