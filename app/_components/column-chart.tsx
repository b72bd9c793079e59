import { Link } from "./link";

export interface Column {
  /** Beneath it. */
  label: string;
  amount: number;
  /** Above it. Default: the amount. */
  figure?: string;
  /** All of it in words. */
  title: string;
  /** Without it, there is nothing to show. */
  href?: string;
  current?: boolean;
}

const COLUMN =
  "flex h-32 flex-col items-center justify-end gap-0.5 rounded px-0.5 whitespace-nowrap";

/** Each column is a link to what it counts. */
export function ColumnChart({ caption, columns }: { caption: string; columns: Column[] }) {
  const highest = Math.max(...columns.map(({ amount }) => amount)) || 1;
  // Where only some have a label, it can spill over its neighbours.
  const spaced = columns.some(({ label }) => !label);
  return (
    <figure className="card min-w-0 space-y-2 p-4">
      <figcaption className="eyebrow">{caption}</figcaption>
      <ol className="flex gap-0.5 sm:gap-1 overflow-x-auto text-center text-[0.6875rem] text-muted">
        {columns.map(({ label, amount, figure, title, href, current }) => (
          <li key={title} className={spaced ? "w-0 min-w-6 flex-1" : "min-w-fit flex-1"}>
            {href ? (
              <Link
                href={href}
                scroll={current === undefined}
                rel="nofollow"
                aria-label={title}
                aria-current={current || undefined}
                className={`${COLUMN} min-w-6 hover:bg-sunken aria-[current]:bg-accent-wash`}
              >
                <span className="tabular-nums">
                  {figure ?? amount.toLocaleString("en", { notation: "compact" })}
                </span>
                <span
                  className="min-h-0.5 w-full max-w-14 rounded-t-sm bg-accent"
                  style={{ height: `${(amount / highest) * 5}rem` }}
                />
                <span className="min-h-4">{label}</span>
              </Link>
            ) : (
              <span className={COLUMN}>
                <span className="min-h-4">{label}</span>
              </span>
            )}
          </li>
        ))}
      </ol>
    </figure>
  );
}
