import { Plus, SlidersHorizontal } from "lucide-react";
import { getContext, orErrorPage } from "#app/_server/pages";
import { count, inSentence, withArticle } from "#base/text";
import { urls } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import { mainTypeOf } from "#core/catalogue";
import { type Listing, readListing } from "#core/frames/listing";
import { amended } from "#core/frames/search-reply";
import type { Site } from "#core/site";
import type { AbstractType } from "#core/types/item-type";
import { mayEditAny } from "#features/imports/editable-download";
import { Banner } from "../banner";
import { Empty, PageHeading } from "../headings";
import { Link } from "../link";
import { Foldable } from "../nav-list";
import { Pager } from "../pager";
import { SearchBox } from "../search-box";
import { ChosenFilters } from "./chosen-filters";
import type { ActionProps, ListingExtras } from "./extras";
import { FacetList } from "./facet-list";
import { HitCard } from "./hit-card";
import { ColumnChooser, HitTable } from "./hit-table";
import { Segments } from "./segments";
import { TakeAway } from "./take-away";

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

interface ListingProps {
  site: Site;
  listing: Listing;
  address: URL;
  extras: ListingExtras;
}

function Filters({ listing, address, extras }: ListingProps) {
  // A facet that cannot narrow anything is noise.
  const facets = listing.facets.filter(
    ({ field, terms, total }) =>
      !extras.chartedFacets?.includes(field) &&
      terms.some(({ key, doc_count }) => doc_count < total || address.searchParams.has(field, key)),
  );
  if (facets.length === 0) return null;
  return (
    <aside aria-label="Filters">
      <Foldable
        label={
          <>
            <SlidersHorizontal aria-hidden className="size-4" />
            Filters
          </>
        }
      >
        <div className="space-y-5">
          {facets.map((facet) => (
            <FacetList key={facet.field} facet={facet} address={address} />
          ))}
        </div>
      </Foldable>
    </aside>
  );
}

function Views({ address, asTable }: { address: URL; asTable: boolean }) {
  const cards = amended(address, (parameters) => {
    for (const name of ["view", "field"]) parameters.delete(name);
  });
  const table = amended(address, (parameters) => parameters.set("view", "table"));
  return (
    <Segments
      label="View"
      segments={[
        { label: "Cards", href: cards, current: !asTable },
        { label: "Table", href: table, current: asTable },
      ]}
    />
  );
}

function Results({
  site,
  caller,
  listing,
  address,
  extras: { Chart, downloads },
}: ListingProps & { caller: Caller }) {
  const { query, total, hits, facets, noun } = listing;
  const asTable = address.searchParams.get("view") === "table" || query.fields.length > 0;
  const narrowed = query.text !== "" || query.filters.length > 0;
  return (
    <div className="min-w-0 space-y-4">
      <div className="flex flex-wrap items-center justify-between gap-3">
        <p role="status" className="font-medium">
          {count(total, inSentence(noun.title), inSentence(noun.plural))}
        </p>
        <div className="flex flex-wrap gap-2">
          {total > 1 && !asTable && <Orders address={address} text={query.text} />}
          {total > 0 && <Views address={address} asTable={asTable} />}
        </div>
      </div>
      <ChosenFilters site={site} query={query} facets={facets} address={address} />
      {Chart && <Chart listing={listing} address={address} />}
      {total === 0 ? (
        <Empty title={narrowed ? "Nothing matches" : `No ${inSentence(noun.plural)} yet`}>
          {narrowed && "Try fewer words, or remove a filter."}
        </Empty>
      ) : asTable ? (
        <>
          <ColumnChooser site={site} listing={listing} address={address} />
          <HitTable site={site} listing={listing} address={address} />
        </>
      ) : (
        <ul aria-label="Results" className="space-y-3">
          {hits.map((hit) => (
            <HitCard key={hit.version.id} site={site} hit={hit} mixed={query.types.length > 1} />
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
      <TakeAway
        editable={mayEditAny(caller, query.types)}
        listing={listing}
        address={address}
        downloads={downloads?.(listing, address)}
      />
    </div>
  );
}

/** A catalogue's other types, which its main one links to. */
function Related({ site, collection }: { site: Site; collection?: AbstractType }) {
  const catalogue = site.catalogues.find(
    (each) => mainTypeOf(site, each).name === collection?.name,
  );
  const others = catalogue?.types.filter(({ name }) => name !== collection?.name) ?? [];
  if (others.length === 0) return null;
  return (
    <details className="-mt-3 mb-4 text-sm">
      <summary className="link w-fit py-1">Also in this catalogue</summary>
      <ul className="flex flex-wrap gap-2 py-2">
        {others.map((other) => (
          <li key={other.name}>
            <Link href={urls.collection(other)} className="chip py-1">
              {other.plural}
            </Link>
          </li>
        ))}
      </ul>
    </details>
  );
}

export function SubmitAndImport({
  site,
  caller,
  collection,
  imports = true,
}: ActionProps & { imports?: boolean }) {
  const type = site.types.findConcrete(collection.name);
  if (!type || !mayCreate(type, caller)) return null;
  return (
    <>
      {caller.user && imports && (
        <Link href={urls.import(type)} className="button">
          Import
        </Link>
      )}
      <Link href={urls.submit(type)} className="button">
        <Plus aria-hidden className="size-4" />
        {type.accession ? "Submit" : "Add"} {withArticle(inSentence(type.title))}
      </Link>
    </>
  );
}

/** What sites and newsletters add to the links that people share. */
const TRACKING = /^(utm_\w+|fbclid|gclid|msclkid|mc_[ce]id|igshid)$/;

/** The search over everything, or the listing of one collection. */
export async function SearchPage({
  collection,
  parameters: given,
  extras = {},
}: {
  collection?: AbstractType;
  parameters: URLSearchParams;
  extras?: ListingExtras;
}) {
  const parameters = new URLSearchParams([...given].filter(([name]) => !TRACKING.test(name)));
  const { site, caller } = await getContext();
  const path = collection ? urls.collection(collection) : "/search/";
  const address = new URL(`${site.env.url}${path}?${parameters}`);
  const listing = await orErrorPage(readListing(site, caller, parameters, collection?.name));
  const { Actions = SubmitAndImport } = extras;
  return (
    <>
      <PageHeading title={collection?.plural ?? "Search"} intro={collection?.description}>
        {collection && <Actions site={site} caller={caller} collection={collection} />}
      </PageHeading>
      <Related site={site} collection={collection} />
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
        <div className="mt-6 grid gap-x-10 gap-y-2 lg:has-[>aside]:grid-cols-[15rem_minmax(0,1fr)]">
          <Filters site={site} listing={listing} address={address} extras={extras} />
          <Results
            site={site}
            caller={caller}
            listing={listing}
            address={address}
            extras={extras}
          />
        </div>
      )}
    </>
  );
}
