import type { Steps } from "./use-steps";

/** Shows where one is. It is not for jumping about: the review step leads to every answer. */
export function Progress({ steps: { all, index } }: { steps: Steps }) {
  return (
    <div className="lg:sticky lg:top-8">
      <div aria-hidden className="flex gap-1 lg:hidden">
        {all.map(({ id }, place) => (
          <span
            key={id}
            className={`h-1 grow rounded-full ${place <= index ? "bg-accent" : "bg-line"}`}
          />
        ))}
      </div>
      <ol aria-label="Steps" className="hidden space-y-1 text-sm lg:block">
        {all.map(({ id, title }, place) => (
          <li
            key={id}
            aria-current={place === index ? "step" : undefined}
            className="group flex items-center gap-3 py-1.5 text-muted aria-[current]:font-semibold aria-[current]:text-ink"
          >
            <span
              aria-hidden
              className={`grid size-7 shrink-0 place-items-center rounded-full text-xs font-semibold ${place === index ? "bg-accent text-on-accent" : place < index ? "bg-accent-wash text-accent" : "border border-line"}`}
            >
              {place + 1}
            </span>
            {title}
          </li>
        ))}
      </ol>
    </div>
  );
}
