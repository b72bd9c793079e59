import { asText, valuesAt } from "#base/json";
import { cellOf } from "#core/frames/cells";
import type { Hit } from "#core/frames/hits";
import type { Site } from "#core/site";
import { stateOf } from "#core/types/workflow";
import { Accession, StateBadge } from "../badges";
import { Link } from "../link";
import { fileAddress, Logo } from "../values";

const MOST_CHIPS = 5;

export function Monogram({
  title,
  className = "size-12 text-xl",
}: {
  title: string;
  className?: string;
}) {
  return (
    <span
      aria-hidden
      className={`grid shrink-0 place-items-center rounded-xl bg-sunken font-serif font-semibold text-muted ${className}`}
    >
      {[...title][0]}
    </span>
  );
}

export function HitCard({
  site,
  hit: { version, frame },
  level = 2,
  mixed,
}: {
  site: Site;
  hit: Hit;
  level?: 2 | 3;
  /** Among hits of other types, so that it says its own. */
  mixed?: boolean;
}) {
  const type = site.types.get(version.type);
  const path = asText(frame["@id"]);
  const state = stateOf(type.workflow, asText(frame.status));
  const image = Object.keys(type.fields).find((name) => type.fields[name]?.accept === "image");
  const chips = (type.highlights ?? [])
    .flatMap((highlight) => cellOf(site, type, frame, highlight))
    .map(({ label }) => label);
  const summary = asText(valuesAt(frame, type.summary ?? "")[0]);
  const Heading = `h${level}` as const;
  return (
    <li className="card relative flex gap-4 p-4 hover:border-accent sm:p-5">
      {image &&
        (frame[image] ? (
          <Logo src={fileAddress(frame[image], { path })} />
        ) : (
          <Monogram title={version.title} />
        ))}
      <div className="min-w-0 grow space-y-2">
        <div className="flex flex-wrap items-baseline gap-x-3">
          <Heading className="font-sans text-base font-semibold tracking-normal wrap-anywhere">
            <Link href={path} className="after:absolute after:inset-0">
              {version.title}
            </Link>
          </Heading>
          <Accession>{version.accession}</Accession>
          {mixed && <span className="text-sm text-muted">{type.title}</span>}
          {state.tone && <StateBadge state={state} />}
        </div>
        {summary && summary !== version.title && (
          <p className="line-clamp-2 text-sm text-muted">{summary}</p>
        )}
        {chips.length > 0 && (
          <ul className="flex flex-wrap gap-1.5">
            {[...new Set(chips)].slice(0, MOST_CHIPS).map((chip) => (
              <li key={chip} className="chip">
                {chip}
              </li>
            ))}
          </ul>
        )}
      </div>
    </li>
  );
}
