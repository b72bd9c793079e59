import { X } from "lucide-react";
import { own } from "#base/collections";
import { columnTitle } from "#core/frames/cells";
import { amended, withoutFilters } from "#core/frames/search-reply";
import type { Facet } from "#core/search/facets";
import type { Filter, Query } from "#core/search/query";
import type { Site } from "#core/site";
import { Link } from "../link";

const COMPARISONS = { gt: "over", gte: "from", lt: "under", lte: "up to" };

function inWords({ path, negated, test, parameter: [, value] }: Filter, facets: Facet[]): string {
  if ("present" in test) return negated ? "none" : "any";
  const wanted =
    "bounds" in test
      ? test.bounds.map(([comparison, bound]) => `${COMPARISONS[comparison]} ${bound}`).join(" ")
      : (facets.find(({ field }) => field === path)?.terms.find(({ key }) => key === value)
          ?.title ?? value);
  return negated ? `not ${wanted}` : wanted;
}

export function ChosenFilters({
  site,
  query,
  facets,
  address,
}: {
  site: Site;
  query: Query;
  facets: Facet[];
  address: URL;
}) {
  if (query.filters.length === 0) return null;
  return (
    <ul aria-label="Chosen filters" className="flex flex-wrap items-center gap-2">
      {query.filters.map((filter) => (
        <li key={filter.parameter.join("=")}>
          <Link
            href={amended(address, (parameters) => parameters.delete(...filter.parameter))}
            className="chip bg-accent-wash py-1"
          >
            <span className="sr-only">Remove </span>
            {own(site.filters, filter.path)?.label ??
              `${columnTitle(site, query.types, filter.path)}: ${inWords(filter, facets)}`}
            <X aria-hidden className="size-3.5" />
          </Link>
        </li>
      ))}
      {query.filters.length > 1 && (
        <li>
          <Link href={withoutFilters(address, query)} className="link text-sm">
            Clear all
          </Link>
        </li>
      )}
    </ul>
  );
}
