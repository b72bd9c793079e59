// The properties of an entry that are kept in the catalogue's own tables.

import { sql } from "kysely";
import { loadedBy } from "#core/records/sql-property";
import type { Calculated, LoadedCalculated } from "#core/types/item-type";
import type { Tables } from "#db/tables";
import type { Entry } from "./entries/entry-shape";
import { loadTerms } from "./entries/terms";
import type { Organism } from "./organisms/organisms";
import { IS_SHOWN } from "./processing/shown-results";
import { VERSION_STATUS } from "./public/released";

const ofResult = (
  label: string,
  column: keyof Tables["sequence_results"],
  more: Partial<LoadedCalculated> = {},
): LoadedCalculated => ({
  label,
  visibility: "insiders",
  load: loadedBy(sql.ref(`r.${column}`), sql`left join sequence_results r on ${IS_SHOWN}`),
  ...more,
});

export function entryCalculations({
  key,
}: Organism): Record<string, Calculated<Entry["properties"]>> {
  return {
    organism_key: { label: "Organism", own: () => key },
    approved_at: {
      label: "Released",
      uses: [],
      value: ({ released_at }) => released_at?.toISOString(),
    },
    version_status: {
      label: "Version status",
      load: loadedBy(sql`case when v.released_at is not null then ${VERSION_STATUS} end`),
    },
    data_use_terms: {
      label: "Data-use terms",
      kind: "object",
      async load(site, versions) {
        const terms = await loadTerms(
          site,
          versions.map(({ item_id }) => item_id),
        );
        return new Map(
          versions.map(({ id, item_id }) => [id, terms.get(item_id) ?? { type: "OPEN" }]),
        );
      },
    },
    started_processing_at: ofResult("Processing started", "claimed_at"),
    finished_processing_at: ofResult("Processing finished", "finished_at"),
    errors: ofResult("Errors", "errors", { kind: "object", many: true }),
    warnings: ofResult("Warnings", "warnings", { kind: "object", many: true }),
    archive_of_submitted_data: {
      label: "The original submission",
      kind: "object",
      visibility: "insiders",
      load: loadedBy(sql`o.data`, sql`join sequence_originals o on o.version_id = v.id`),
    },
  };
}
