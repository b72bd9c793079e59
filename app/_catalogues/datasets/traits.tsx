import { count } from "#base/text";
import type { Summary } from "#catalogues/datasets/records/summary";
import { Panel } from "#components/headings";
import { Link } from "#components/link";

type Trait = Summary["traits"][number];

const SHOWN_AT_FIRST = 6;
const MOST_CATEGORIES = 8;

const figure = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 5 });

function Histogram({ trait: { bins, range, unit } }: { trait: Trait }) {
  if (!range) return null;
  if (range.lowest === range.highest)
    return (
      <p className="text-muted">
        Always {figure(range.lowest)} {unit}
      </p>
    );
  const tallest = Math.max(...bins);
  const bars = bins.map(
    (amount, index) =>
      `M${index * 10} 40v-${amount && Math.max(1.5, (amount / tallest) * 40).toFixed(1)}h9V40z`,
  );
  return (
    <div>
      <svg
        role="img"
        aria-label={`Counts in ${bins.length} equal steps: ${bins.join(", ")}`}
        viewBox={`0 0 ${bins.length * 10} 40`}
        preserveAspectRatio="none"
        className="h-12 w-full border-b border-edge"
      >
        <path d={bars.join("")} className="fill-accent" />
      </svg>
      <p className="flex justify-between text-xs text-muted tabular-nums">
        <span>{figure(range.lowest)}</span>
        <span className="sr-only">to</span>
        <span>
          {figure(range.highest)} {unit}
        </span>
      </p>
    </div>
  );
}

function Categories({ trait: { categories, count: total } }: { trait: Trait }) {
  const used = categories.filter((category) => category.count > 0);
  if (used.length === 0) return null;
  return (
    <ul className="space-y-1 text-xs">
      {used.slice(0, MOST_CATEGORIES).map(({ name, count: amount }) => (
        <li key={name} className="grid grid-cols-[minmax(0,2fr)_3fr_2.5rem] items-center gap-2">
          <span className="truncate">{name}</span>
          <span
            className="h-2 min-w-0.5 rounded-r-sm bg-accent"
            style={{ width: `${(amount / total) * 100}%` }}
          />
          <span className="text-right text-muted tabular-nums">{figure(amount)}</span>
        </li>
      ))}
      {used.length > MOST_CATEGORIES && (
        <li className="text-muted">And {used.length - MOST_CATEGORIES} more</li>
      )}
    </ul>
  );
}

function TraitList({ traits, dataset }: { traits: Trait[]; dataset: string }) {
  return (
    <ul className="divide-y divide-line text-sm">
      {traits.map((trait) => (
        <li
          key={trait["@id"]}
          className="grid gap-x-6 gap-y-2 py-3 first:pt-0 sm:grid-cols-[minmax(0,1fr)_16rem]"
        >
          <div className="space-y-1">
            <Link href={trait["@id"]} className="link inline-block min-h-6 font-medium">
              {trait.name}
            </Link>
            {trait.description && <p>{trait.description}</p>}
            <Link
              href={`/measurements/?${new URLSearchParams({ dataset, trait: trait["@id"], view: "table" })}`}
              className="block min-h-6 w-fit text-muted underline"
            >
              {count(trait.count, "measurement")}
            </Link>
          </div>
          <Histogram trait={trait} />
          <Categories trait={trait} />
        </li>
      ))}
    </ul>
  );
}

/** `dataset` is its address. */
export function Traits({ traits, dataset }: { traits: Trait[]; dataset: string }) {
  if (traits.length === 0) return null;
  const more = traits.slice(SHOWN_AT_FIRST);
  return (
    <Panel title="Traits measured">
      <TraitList traits={traits.slice(0, SHOWN_AT_FIRST)} dataset={dataset} />
      {more.length > 0 && (
        <details>
          <summary className="link mb-2 w-fit py-1 text-sm">
            {count(more.length, "more trait")}
          </summary>
          <TraitList traits={more} dataset={dataset} />
        </details>
      )}
    </Panel>
  );
}
