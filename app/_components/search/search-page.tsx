import { Plus, SlidersHorizontal } from "lucide-react";
import Link from "next/link";
import { getContext, orErrorPage } from "#app/_server/pages";
import { mayCreate } from "#core/access/policy";
import { type Listing, readListing } from "#core/frames/listing";
import { amended } from "#core/frames/results";
import type { Site } from "#core/site";
import { count, inSentence, withArticle } from "#core/text";
import type { AbstractType } from "#core/types/item-type";
import { urls } from "#core/urls";
import { Banner } from "../banner";
import { Empty, PageHeading } from "../headings";
import { Pager } from "../pager";
import { SearchBox } from "../search-box";
import { ChosenFilters } from "./chosen-filters";
import { FacetList } from "./facet-list";
import { HitCard } from "./hit-card";
import { Segments } from "./segments";

function Orders({ address, text }: { address: URL; text: string }) {
  const orders = [
    ["", text ? "Best match" : "Newest"],
    ["-date_modified", "Last changed"],
    ["display_title", "A to Z"],
  ] as const;
  const segments = orders.map(([sort, label]) => ({
    label,
    current: (address.searchParams.get("sort") ?? "") === sort,
    href: amended(address, (parameters) =>
      sort ? parameters.set("sort", sort) : parameters.delete("sort"),
    ),
  }));
  return <Segments label="Order" segments={segments} />;
}

function Filters({ listing, address }: { listing: Listing; address: URL }) {
  // A facet that cannot narrow anything is noise.
  const facets = listing.facets.filter(({ field, terms, total }) =>
    terms.some(({ key, doc_count }) => doc_count < total || address.searchParams.has(field, key)),
  );
  if (facets.length === 0) return <div />;
  const lists = (
    <div className="space-y-5">
      {facets.map((facet) => (
        <FacetList key={facet.field} facet={facet} address={address} />
      ))}
    </div>
  );
  return (
    <aside aria-label="Filters">
      <details className="lg:hidden">
        <summary className="button mb-3 list-none">
          <SlidersHorizontal aria-hidden className="size-4" />
          Filters
        </summary>
        {lists}
      </details>
      <div className="hidden lg:block">{lists}</div>
    </aside>
  );
}

function Results({
  site,
  listing,
  address,
  noun,
}: {
  site: Site;
  listing: Listing;
  address: URL;
  noun: AbstractType;
}) {
  const { query, total, hits, facets } = listing;
  const narrowed = query.text !== "" || query.filters.length > 0;
  return (
    <div className="min-w-0 space-y-4">
      <div className="flex flex-wrap items-center justify-between gap-3">
        <p role="status" className="font-medium">
          {count(total, inSentence(noun.title), inSentence(noun.plural))}
        </p>
        {total > 1 && <Orders address={address} text={query.text} />}
      </div>
      <ChosenFilters site={site} query={query} facets={facets} address={address} />
      {total === 0 ? (
        <Empty title={narrowed ? "Nothing matches" : `No ${inSentence(noun.plural)} yet`}>
          {narrowed && "Try fewer words, or remove a filter."}
        </Empty>
      ) : (
        <ul aria-label="Results" className="space-y-3">
          {hits.map((hit) => (
            <HitCard key={hit.version.id} site={site} hit={hit} />
          ))}
        </ul>
      )}
      <Pager
        path={address.pathname}
        parameters={address.searchParams}
        from={query.from}
        size={query.limit}
        total={total}
      />
    </div>
  );
}

/** The search over everything, or the listing of one collection. */
export async function SearchPage({
  collection,
  parameters,
}: {
  collection?: AbstractType;
  parameters: URLSearchParams;
}) {
  const { site, caller } = await getContext();
  const path = collection ? urls.collection(collection) : "/search/";
  const address = new URL(`${site.env.url}${path}?${parameters}`);
  const listing = await orErrorPage(readListing(site, caller, parameters, collection?.name));
  const type = collection && site.types.findConcrete(collection.name);
  return (
    <>
      <PageHeading title={collection?.plural ?? "Search"} intro={collection?.description}>
        {type && mayCreate(type, caller) && (
          <Link href={urls.submit(type)} className="button">
            <Plus aria-hidden className="size-4" />
            {type.accessionLetters ? "Submit" : "Add"} {withArticle(inSentence(type.title))}
          </Link>
        )}
      </PageHeading>
      <SearchBox
        label={`Search ${collection ? inSentence(collection.plural) : "everything"}`}
        action={path}
        parameters={parameters}
      />
      {"mistake" in listing ? (
        <div className="mt-6">
          <Banner tone="error" title="This search cannot be run">
            <p>{listing.mistake}</p>
            <Link href={path} className="link">
              Start again
            </Link>
          </Banner>
        </div>
      ) : (
        <div className="mt-6 grid gap-x-10 gap-y-2 lg:grid-cols-[15rem_minmax(0,1fr)]">
          <Filters listing={listing} address={address} />
          <Results site={site} listing={listing} address={address} noun={listing.noun} />
        </div>
      )}
    </>
  );
}
