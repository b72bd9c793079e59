import { count } from "#base/text";
import { MONTH_FACET, YEAR_FACET } from "#catalogues/sequences/entries/entry-shape";
import { ColumnChart } from "#components/column-chart";
import type { Listing } from "#core/frames/listing";
import { amended } from "#core/frames/search-reply";
import { formatDay } from "#core/types/display";

/** Past this many, the years in which nothing was collected are left out. */
const MOST_BARS = 60;

function yearsBetween(years: string[]): string[] {
  const [first, last] = [Number(years[0]), Number(years.at(-1))];
  return last - first < MOST_BARS
    ? Array.from({ length: last - first + 1 }, (_, index) => String(first + index))
    : years;
}

/** By year, or by month once there is only one year to show. */
function barsOf({ facets }: Listing, address: URL) {
  const termsOf = (path: string) => facets.find(({ field }) => field === path)?.terms ?? [];
  const chosen = address.searchParams.getAll(YEAR_FACET);
  const years = termsOf(YEAR_FACET)
    .map(({ key }) => key)
    .sort();
  const only = chosen.length === 1 ? chosen[0] : years.length === 1 ? years[0] : undefined;
  const byMonth = only !== undefined && termsOf(MONTH_FACET).length > 0;
  const field = byMonth ? MONTH_FACET : YEAR_FACET;
  const keys = byMonth
    ? Array.from({ length: 12 }, (_, index) => `${only}-${String(index + 1).padStart(2, "0")}`)
    : yearsBetween(years);
  const bars = keys.map((key) => ({
    key,
    amount: termsOf(field).find((term) => term.key === key)?.doc_count ?? 0,
  }));
  return { field, bars, unit: byMonth ? `month of ${only}` : "year" };
}

/** Each bar is a link that narrows the search to its period. */
export function DateChart({ listing, address }: { listing: Listing; address: URL }) {
  const { field, bars, unit } = barsOf(listing, address);
  if (bars.length < 2 || listing.total === 0) return null;
  const columns = bars.map(({ key, amount }) => {
    const current = address.searchParams.has(field, key);
    const href = amended(address, (parameters) =>
      current ? parameters.delete(field, key) : parameters.append(field, key),
    );
    return {
      label: key.length > 4 ? formatDay(key).slice(0, 3) : key,
      title: `${formatDay(key)}: ${count(amount, "sequence")}`,
      href: amount > 0 ? href : undefined,
      amount,
      current,
    };
  });
  return <ColumnChart caption={`Collected, by ${unit}`} columns={columns} />;
}
