import { groupBy } from "#base/collections";
import { count, shortened } from "#base/text";
import type { Comparison } from "#catalogues/models/comparison";
import { Fact } from "#components/values";
import type { Difference, ValueChange } from "#formats/modelling/compare";

const MOST_OF_A_KIND = 100;
const MOST_LINES = 1500;
const CHANGES = { added: "Added", removed: "Removed", changed: "Changed" };

function Value({ change, value }: { change: Difference["change"]; value: ValueChange }) {
  const [older, newer] = [value.old, value.new].map((text) => text && shortened(text, 400));
  return (
    <p className="wrap-anywhere">
      <span className="text-muted">{value.label}: </span>
      {change === "changed" ? (
        <>
          {older ? <del>{older}</del> : "none"} → {newer ? <ins>{newer}</ins> : "none"}
        </>
      ) : (
        (newer ?? older)
      )}
    </p>
  );
}

export function summaryOf(differences: Difference[]): string {
  const counts = [...groupBy(differences, ({ change }) => change)].map(
    ([change, own]) => `${own.length.toLocaleString("en")} ${change}`,
  );
  return counts.length > 0 ? `${counts.join(", ")}.` : "No element or value differs.";
}

export function Differences({ differences }: { differences: Difference[] }) {
  return [...groupBy(differences, ({ kind }) => kind)].map(([kind, own]) => (
    <div key={kind}>
      <h3 className="eyebrow pb-1">{kind}</h3>
      <dl className="wrap-anywhere">
        {own.slice(0, MOST_OF_A_KIND).map(({ id, change, values }) => (
          <Fact key={id} label={id}>
            {change === "added" && <ins>{CHANGES[change]}</ins>}
            {change === "removed" && <del>{CHANGES[change]}</del>}
            {values.map((value) => (
              <Value key={value.label} change={change} value={value} />
            ))}
          </Fact>
        ))}
      </dl>
      {own.length > MOST_OF_A_KIND && (
        <p className="text-sm text-muted">
          And {count(own.length - MOST_OF_A_KIND, "more", "more")}.
        </p>
      )}
    </div>
  ));
}

function Line({ text }: { text: string }) {
  const Tag = text.startsWith("+") ? "ins" : text.startsWith("-") ? "del" : "span";
  return <Tag className="block rounded-none px-3 no-underline">{shortened(text, 500) || " "}</Tag>;
}

export function Hunks({ hunks }: Pick<Comparison, "hunks">) {
  if (!hunks)
    return (
      <p className="text-sm">
        Too many lines differ to show here. Download the history and use git.
      </p>
    );
  if (hunks.length === 0) return <p className="text-sm">The text is the same.</p>;
  const lines = hunks.flatMap(({ newStart, lines }) => [`From line ${newStart}:`, ...lines]);
  return (
    <>
      <pre className="rounded-lg border border-line py-2 font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere">
        {lines.slice(0, MOST_LINES).map((text, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: lines repeat, and never move
          <Line key={index} text={text} />
        ))}
      </pre>
      {lines.length > MOST_LINES && (
        <p className="text-sm text-muted">And {count(lines.length - MOST_LINES, "more line")}.</p>
      )}
    </>
  );
}
