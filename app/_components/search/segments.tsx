import { ChevronDown } from "lucide-react";
import { Link } from "../link";
import { Menu } from "../site-nav";

export interface Segment {
  label: string;
  href: string;
  current: boolean;
  count?: number;
}

const LINK =
  "items-center gap-1 rounded-md px-2 py-1.5 font-medium text-muted hover:text-ink sm:px-3";
const IN_ROW = "aria-[current]:bg-surface aria-[current]:text-ink aria-[current]:shadow-sm";

function SegmentLink({
  segment: { href, label, count, current },
  className,
}: {
  segment: Segment;
  className: string;
}) {
  return (
    <Link
      href={href}
      scroll={false}
      aria-current={current || undefined}
      className={`${LINK} ${className}`}
    >
      {label}
      {count !== undefined && (
        <span className="font-normal tabular-nums"> {count.toLocaleString("en")}</span>
      )}
    </Link>
  );
}

/** A few links of which one is in force, such as the orders of a list. Those that would not fit in a row go in a menu. */
export function Segments({ label, segments }: { label: string; segments: Segment[] }) {
  const beyond = (room: number, kept: number) =>
    segments.filter(({ current }, index) => segments.length > room && index >= kept && !current);
  const [offPhone, offWide] = [
    beyond(4, segments.slice(0, 2).some(({ current }) => current) ? 2 : 1),
    beyond(7, 6),
  ];
  return (
    <nav
      aria-label={label}
      className="flex w-fit flex-wrap gap-0.5 rounded-lg bg-sunken p-0.5 text-[0.8125rem] sm:text-sm"
    >
      {segments
        .filter((segment) => !offWide.includes(segment))
        .map((segment) => (
          <SegmentLink
            key={segment.href}
            segment={segment}
            className={`${IN_ROW} ${offPhone.includes(segment) ? "hidden sm:flex" : "flex"}`}
          />
        ))}
      {offPhone.length > 0 && (
        <Menu
          className={offWide.length > 0 ? "" : "sm:hidden"}
          look={`flex ${LINK}`}
          label={
            <>
              More <ChevronDown aria-hidden className="size-3.5" />
            </>
          }
        >
          {offPhone.map((segment) => (
            <SegmentLink
              key={segment.href}
              segment={segment}
              className={`flex justify-between hover:bg-sunken ${offWide.includes(segment) ? "" : "sm:hidden"}`}
            />
          ))}
        </Menu>
      )}
    </nav>
  );
}
