import { Link } from "./link";

interface Props {
  path: string;
  parameters: URLSearchParams;
  from: number;
  size: number;
  total: number;
  /** The id of the part of the page to stay at. */
  anchor?: string;
}

export function Pager({ path, parameters, from, size, total, anchor }: Props) {
  if (size === 0 || (from === 0 && total <= size)) return null;
  const startingAt = (offset: number) => {
    const changed = new URLSearchParams(parameters);
    changed.set("from", String(offset));
    return `${path}?${changed}${anchor ? `#${anchor}` : ""}`;
  };
  const lastPage = Math.max(0, Math.ceil(total / size) - 1) * size;
  const number = (amount: number) => amount.toLocaleString("en");
  return (
    <nav aria-label="Pages" className="mt-6 flex items-center justify-between gap-4 text-sm">
      <p className="text-muted">
        {from < total
          ? `${number(from + 1)} to ${number(Math.min(from + size, total))} of ${number(total)}`
          : "This page is past the end."}
      </p>
      <div className="flex gap-2">
        {from > 0 && (
          <Link
            rel="prev"
            className="button"
            href={startingAt(Math.min(lastPage, Math.max(0, from - size)))}
          >
            Previous
          </Link>
        )}
        {from + size < total && (
          <Link rel="next" className="button" href={startingAt(from + size)}>
            Next
          </Link>
        )}
      </div>
    </nav>
  );
}
