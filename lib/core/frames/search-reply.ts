// A search's reply, apart from its hits.

import type { JsonObject } from "#base/json";
import type { Query } from "../search/query";
import type { Results } from "../search/search";
import type { Site } from "../site";
import { columnTitle } from "./cells";
import { CONTEXT } from "./page-frame";

/** The same search with some parameters changed. Any change goes back to the first page. */
export function amended(address: URL, change: (parameters: URLSearchParams) => void): string {
  const parameters = new URLSearchParams(address.searchParams);
  for (const name of ["from", "_rsc", "redirected_from"]) parameters.delete(name);
  change(parameters);
  return address.pathname + (parameters.size > 0 ? `?${parameters}` : "");
}

export const withoutFilters = (address: URL, { filters }: Query) =>
  amended(address, (parameters) => {
    for (const { parameter } of filters) parameters.delete(parameter[0]);
  });

/** The chosen fields, or the columns that all of the searched types have. */
export function columnsOf({ fields, types }: Query): string[] {
  if (fields.length > 0) return fields;
  const shared = Object.keys(types[0]?.columns ?? {}).filter((path) =>
    types.every(({ columns }) => columns[path]),
  );
  const accessioned = types.some(({ accession }) => accession);
  return [
    ...new Set([
      ...(accessioned ? ["accession"] : []),
      "display_title",
      ...(types.length > 1 ? ["@type"] : []),
      ...shared,
      "status",
    ]),
  ];
}

export function describeResults(
  site: Site,
  address: URL,
  query: Query,
  { total, facets, ids }: Results,
): JsonObject {
  const sort =
    query.sort.length > 0 || query.text ? query.sort : [{ path: "date_created", descending: true }];
  return {
    "@context": CONTEXT,
    "@id": address.pathname + address.search,
    "@type": [...query.typeNames.map((name) => `${name}SearchResults`), "Search"],
    title: "Search",
    total,
    notification: total > 0 ? "Success" : "No results found",
    facets: facets.map((facet) => ({ ...facet, terms: facet.terms.map((term) => ({ ...term })) })),
    filters: query.filters.map(({ parameter: [field, term] }) => ({
      field,
      term,
      remove: amended(address, (parameters) => parameters.delete(field, term)),
    })),
    clear_filters: withoutFilters(address, query),
    columns: Object.fromEntries(
      columnsOf(query).map((path) => [path, { title: columnTitle(site, query.types, path) }]),
    ),
    sort: Object.fromEntries(
      sort.map(({ path, descending }) => [path, { order: descending ? "desc" : "asc" }]),
    ),
    ...(ids.length < total && {
      all: amended(address, (parameters) => parameters.set("limit", "all")),
    }),
    ...(ids.length > 0 &&
      query.from + ids.length < total && {
        next: amended(address, (parameters) =>
          parameters.set("from", String(query.from + ids.length)),
        ),
      }),
  };
}
