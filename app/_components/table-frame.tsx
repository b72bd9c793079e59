import type { ReactNode } from "react";

/** A table that scrolls sideways within a narrow page, by keyboard too. */
export function TableFrame({ caption, children }: { caption: string; children: ReactNode }) {
  return (
    <section
      aria-label={`Table: ${caption}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
      tabIndex={0}
      className="card relative overflow-x-auto"
    >
      <table className="data-table">
        <caption className="sr-only">{caption}</caption>
        {children}
      </table>
    </section>
  );
}

export function TableHead({ titles, numeric }: { titles: string[]; numeric?: string[] }) {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th
            key={title}
            scope="col"
            className={numeric?.includes(title) ? "text-right" : undefined}
          >
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}
