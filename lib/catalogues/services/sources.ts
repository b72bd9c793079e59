import { sql } from "kysely";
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
    const { rows } = await sql<{ terms: number; version: string | null }>`
      select count(*) as terms, mode() within group (order by edam_version) as version from edam_terms`.execute(
      site.db,
    );
    const { terms = 0, version } = rows[0] ?? {};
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
    const { rows } = await sql<{
      entries: number;
      synced_at: Date | null;
      errors: string[] | null;
    }>`
      select count(*) as entries, max(last_synced_at) as synced_at,
        array_agg(lookup_id || ': ' || sync_error order by lookup_id) filter (where sync_error <> '') as errors
      from biotools_records`.execute(db);
    const { entries = 0, synced_at = null, errors } = rows[0] ?? {};
    return {
      held: `Services name ${count(entries, "entry", "entries")}, of which ${errors?.length ?? 0} could not be fetched.`,
      synced_at,
      errors: errors?.slice(0, MOST_ERRORS) ?? [],
    };
  },
};

export const sources = [edam, biotools];
