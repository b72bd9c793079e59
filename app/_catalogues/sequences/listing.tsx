import { Plus } from "lucide-react";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { MONTH_FACET } from "#catalogues/sequences/entries/entry-shape";
import { sequencesOf } from "#catalogues/sequences/organisms/organisms";
import { Link } from "#components/link";
import type { ListingExtras } from "#components/search/extras";
import { amended } from "#core/frames/search-reply";
import { DateChart } from "./date-chart";

export const sequenceListing: ListingExtras = {
  Chart: DateChart,
  chartedFacets: [MONTH_FACET],

  Actions({ site, caller, collection }) {
    const organism = sequencesOf(site).organisms.find(({ type }) => type === collection.name);
    const query = organism && { organism: organism.key };
    return (
      <>
        {caller.user && (
          <Link href={sequenceUrls.review(query)} className="button">
            Review yours
          </Link>
        )}
        <Link href={sequenceUrls.submit(query)} className="button">
          <Plus aria-hidden className="size-4" />
          Submit sequences
        </Link>
      </>
    );
  },

  downloads({ query }, address) {
    const of = (format: string) =>
      amended(
        new URL(sequenceUrls.download(`search.${format}`) + address.search, address),
        (parameters) => {
          for (const name of ["view", "limit", "format", "field", "type"]) parameters.delete(name);
          for (const name of query.typeNames) parameters.append("type", name);
        },
      );
    return { FASTA: of("fasta"), TSV: of("tsv") };
  },
};
