import { count } from "#base/text";
import type { SequenceReview } from "#catalogues/sequences/members/review";
import { Link } from "#components/link";
import { ProgressBar } from "#components/progress-bar";
import { Segments } from "#components/search/segments";
import { SeverityIcon } from "../editing/findings";

interface Props {
  review: SequenceReview;
  show?: string;
  kind?: string;
  /** The page's address, narrowed like this. */
  narrowed(by: Record<string, string>): string;
}

const PARTS = [
  ["errors", "Errors"],
  ["warnings", "Warnings"],
  ["clean", "No issues"],
  ["waiting", "Being checked"],
] as const;

function Kinds({ review: { kinds }, kind: chosen, narrowed }: Props) {
  if (kinds.length === 0) return null;
  return (
    <section className="space-y-2">
      <h2>Problems by kind</h2>
      <ul className="grid gap-2 md:grid-cols-2">
        {kinds.map(({ kind, severity, subject, example, count: amount }) => (
          <li key={kind} className="min-w-0">
            <Link
              href={narrowed(kind === chosen ? {} : { kind })}
              scroll={false}
              aria-current={kind === chosen || undefined}
              className="card flex h-full gap-3 p-3 text-sm hover:border-accent aria-[current]:border-accent aria-[current]:bg-accent-wash"
            >
              <SeverityIcon severity={severity} />
              <span className="min-w-0 grow">
                <strong className="block font-semibold">{subject}</strong>{" "}
                <span className="line-clamp-2 text-muted wrap-anywhere">
                  {amount > 1 && "For example: "}
                  {example}
                </span>
              </span>{" "}
              <span className="font-medium whitespace-nowrap tabular-nums">
                {count(amount, "entry", "entries")}
              </span>
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** How far the checks have got, what they found, and the links that narrow the list. */
export function Overview(props: Props) {
  const {
    review: { counts, all },
    show,
    kind,
    narrowed,
  } = props;
  const parts = PARTS.filter(([name]) => counts[name] > 0 || name === show).map(
    ([name, label]) => ({
      label,
      count: counts[name],
      href: narrowed({ show: name }),
      current: name === show,
    }),
  );
  const checked = all - counts.waiting;
  return (
    <>
      {counts.waiting > 0 && (
        <ProgressBar
          label={`Checked ${checked.toLocaleString("en")} of ${count(all, "entry", "entries")}. You can leave this page and come back.`}
          done={checked}
          total={all}
        />
      )}
      <Kinds {...props} />
      <Segments
        label="Entries shown"
        segments={[
          { label: "All", count: all, href: narrowed({}), current: !show && !kind },
          ...parts,
        ]}
      />
    </>
  );
}
