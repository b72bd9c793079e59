import { Check } from "lucide-react";
import { amended } from "#core/frames/search-reply";
import type { Facet, FacetTerm } from "#core/search/facets";
import { Link } from "../link";

const SHOWN_AT_FIRST = 6;

interface Props {
  facet: Facet;
  address: URL;
}

function Term({ facet, address, term }: Props & { term: FacetTerm }) {
  const chosen = address.searchParams.has(facet.field, term.key);
  const href = amended(address, (parameters) =>
    chosen ? parameters.delete(facet.field, term.key) : parameters.append(facet.field, term.key),
  );
  return (
    <li>
      <Link
        href={href}
        scroll={false}
        rel="nofollow"
        className="-mx-2 flex items-start gap-2 rounded-md px-2 py-1.5 hover:bg-sunken"
      >
        <span
          aria-hidden
          className={`mt-0.5 grid size-4 shrink-0 place-items-center rounded-sm border ${chosen ? "border-accent bg-accent text-on-accent" : "border-edge bg-surface"}`}
        >
          {chosen && <Check className="size-3" strokeWidth={3} />}
        </span>
        <span className="min-w-0 grow">
          {term.title}
          {chosen && <span className="sr-only"> (chosen)</span>}
        </span>{" "}
        <span className="text-muted tabular-nums">{term.doc_count.toLocaleString("en")}</span>
      </Link>
    </li>
  );
}

/** Each term is a link that switches it on or off, so filtering needs no script. */
export function FacetList({ facet, address }: Props) {
  const isEarly = (term: FacetTerm, index: number) =>
    index < SHOWN_AT_FIRST ||
    facet.terms.length === SHOWN_AT_FIRST + 1 ||
    address.searchParams.has(facet.field, term.key);
  const later = facet.terms.filter((term, index) => !isEarly(term, index));
  const list = (terms: FacetTerm[]) => (
    <ul>
      {terms.map((term) => (
        <Term key={term.key} facet={facet} address={address} term={term} />
      ))}
    </ul>
  );
  return (
    <section aria-label={facet.title} className="text-sm">
      <h2 className="eyebrow mb-1">{facet.title}</h2>
      {list(facet.terms.filter(isEarly))}
      {later.length > 0 && (
        <details className="group">
          <summary className="link list-none py-1.5">
            <span className="group-open:hidden">Show {later.length} more</span>
            <span className="hidden group-open:inline">Show fewer</span>
          </summary>
          {list(later)}
        </details>
      )}
    </section>
  );
}
