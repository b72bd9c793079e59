import { Download } from "lucide-react";
import type { Listing } from "#core/frames/listing";
import { amended } from "#core/frames/search-reply";
import { Copyable } from "../copy-button";
import { Link } from "../link";

/** The same search as a file, and as an address for scripts. */
export function TakeAway({
  listing: { query, total },
  address,
  downloads,
  editable,
}: {
  listing: Listing;
  address: URL;
  downloads?: Record<string, string>;
  /** Whether this person could edit any record of these types. */
  editable: boolean;
}) {
  const api = amended(address, (parameters) => {
    parameters.delete("view");
    parameters.set("format", "json");
  });
  const report = amended(new URL(`/report.tsv${address.search}`, address), (parameters) => {
    for (const name of ["view", "limit", "format"]) parameters.delete(name);
    // A report takes one type, so several become a filter.
    const several = query.typeNames.length > 1;
    parameters.set("type", several ? "Item" : (query.typeNames[0] ?? "Item"));
    for (const name of several ? query.typeNames : []) parameters.append("@type", name);
  });
  const change = amended(new URL(`/import/change${address.search}`, address), (parameters) => {
    for (const name of ["view", "limit", "format", "field", "type"]) parameters.delete(name);
    for (const name of query.typeNames) parameters.append("type", name);
  });
  return (
    <section
      aria-label="Take these results away"
      className="mt-8 grid items-end gap-4 border-t border-line pt-6 md:grid-cols-[minmax(0,1fr)_auto]"
    >
      <Copyable label="API address" value={address.origin + api} />
      {total > 0 && (
        <div className="flex flex-wrap gap-2">
          {editable && (
            <Link href={change} className="button button-small">
              Change these records
            </Link>
          )}
          {Object.entries(downloads ?? { TSV: report }).map(([format, href]) => (
            <a key={format} href={href} className="button button-small">
              <Download aria-hidden className="size-4" />
              Download {total === 1 ? "it" : `all ${total.toLocaleString("en")}`} as {format}
            </a>
          ))}
        </div>
      )}
    </section>
  );
}
