import Link from "next/link";
import { MONTH_FACET, YEAR_FACET } from "#catalogues/sequences/entry-type";
import type { Listing } from "#core/frames/listing";
import { amended } from "#core/frames/results";
import { count } from "#core/text";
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
  const highest = Math.max(...bars.map(({ amount }) => amount));
  return (
    <figure className="card space-y-2 p-4">
      <figcaption className="eyebrow">Collected, by {unit}</figcaption>
      <ol className="flex gap-1 overflow-x-auto text-center text-[0.6875rem] text-muted">
        {bars.map(({ key, amount }) => {
          const chosen = address.searchParams.has(field, key);
          const label = key.length > 4 ? formatDay(key).slice(0, 3) : key;
          const column = "flex h-28 flex-col justify-end gap-0.5 rounded px-0.5";
          return (
            <li key={key} className="min-w-8 flex-1">
              {amount === 0 ? (
                <span className={column}>{label}</span>
              ) : (
                <Link
                  href={amended(address, (parameters) =>
                    chosen ? parameters.delete(field, key) : parameters.append(field, key),
                  )}
                  scroll={false}
                  prefetch={false}
                  rel="nofollow"
                  aria-label={`${formatDay(key)}: ${count(amount, "sequence")}`}
                  aria-current={chosen || undefined}
                  className={`${column} hover:bg-sunken aria-[current]:bg-accent-wash`}
                >
                  <span className="tabular-nums">
                    {amount.toLocaleString("en", { notation: "compact" })}
                  </span>
                  <span
                    className="mx-auto min-h-0.5 w-full max-w-14 rounded-t-sm bg-accent"
                    style={{ height: `${(amount / highest) * 4.5}rem` }}
                  />
                  {label}
                </Link>
              )}
            </li>
          );
        })}
      </ol>
    </figure>
  );
}
