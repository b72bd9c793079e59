import { Link } from "../link";

export interface Segment {
  label: string;
  href: string;
  current: boolean;
  count?: number;
}

/** A few links of which one is in force, such as the orders of a list. */
export function Segments({ label, segments }: { label: string; segments: Segment[] }) {
  return (
    <nav
      aria-label={label}
      className="flex w-fit flex-wrap gap-0.5 rounded-lg bg-sunken p-0.5 text-sm"
    >
      {segments.map((segment) => (
        <Link
          key={segment.href}
          href={segment.href}
          scroll={false}
          aria-current={segment.current || undefined}
          className="rounded-md px-3 py-1.5 font-medium text-muted hover:text-ink aria-[current]:bg-surface aria-[current]:text-ink aria-[current]:shadow-sm"
        >
          {segment.label}
          {segment.count !== undefined && (
            <span className="font-normal tabular-nums"> {segment.count.toLocaleString("en")}</span>
          )}
        </Link>
      ))}
    </nav>
  );
}
