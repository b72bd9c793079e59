import { diffWords } from "diff";
import { Fragment } from "react";
import type { ShownChange } from "#core/records/history";
import { display, displayText, type Labels } from "#core/types/display";
import type { Field, Fields } from "#core/types/shape";
import { Fact, FieldValue } from "../values";

/** Past this many edits a text counts as rewritten, and a word-by-word comparison helps nobody. */
const MOST_EDITS = 200;
/** Comparing words takes the texts' length times their edits. */
const LONGEST_COMPARED = 40_000;
/** Of a longer list, only what changed is shown. */
const MOST_ENTRIES = 30;

interface Part {
  value: string;
  added?: boolean;
  removed?: boolean;
}

function partsOf(
  field: Field,
  change: ShownChange,
  labels: Labels,
): { parts: Part[]; separator: string } {
  const entries = (value: ShownChange["old"]) =>
    display(field, value, labels).map(({ label }) => label);
  const [older, newer] = [entries(change.old), entries(change.new)];
  const words =
    field.kind === "prose" &&
    [...older, ...newer].join("").length <= LONGEST_COMPARED &&
    diffWords(displayText(field, change.old, labels), displayText(field, change.new, labels), {
      maxEditLength: MOST_EDITS,
    });
  if (words) return { parts: words, separator: "" };
  const [had, has] = [new Set(older), new Set(newer)];
  const all: Part[] = [
    ...older.filter((value) => !has.has(value)).map((value) => ({ value, removed: true })),
    ...newer.map((value) => ({ value, added: !had.has(value) })),
  ];
  const changed = all.filter(({ added, removed }) => added || removed).slice(0, MOST_ENTRIES);
  const parts = all.length > MOST_ENTRIES ? [...changed, { value: "…" }] : all;
  return { parts, separator: field.many ? ", " : " → " };
}

function Difference({
  field,
  change,
  labels,
}: {
  field: Field;
  change: ShownChange;
  labels: Labels;
}) {
  const { parts, separator } = partsOf(field, change, labels);
  return (
    <span className="whitespace-pre-line wrap-anywhere">
      {parts.map(({ value, added, removed }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: words repeat, and never move
        <Fragment key={index}>
          {index > 0 && separator}
          {added ? (
            <ins>
              <span className="sr-only">added: </span>
              {value}
            </ins>
          ) : removed ? (
            <del>
              <span className="sr-only">removed: </span>
              {value}
            </del>
          ) : (
            value
          )}
        </Fragment>
      ))}
      {!parts.some(({ added, removed }) => added || removed) && (
        <span className="text-muted">
          {" "}
          ({field.many ? "in another order" : "changed slightly"})
        </span>
      )}
    </span>
  );
}

interface Props {
  fields: Fields;
  changes: ShownChange[];
  labels: Labels;
  /** The two versions, when their files can be shown side by side. */
  between?: { path: string; older: number; newer: number };
}

export function Changes({ fields, changes, labels, between }: Props) {
  const shown = (change: ShownChange) => {
    const field = fields[change.field];
    if (!field || change.sealed)
      return <span className="text-muted">Changed; its values are not shown in comparisons</span>;
    if (field.kind !== "file" || !between)
      return <Difference field={field} change={change} labels={labels} />;
    const side = (value: ShownChange["old"], version: number) =>
      value ? (
        <FieldValue
          field={field}
          value={value}
          labels={labels}
          item={{ path: between.path, version }}
        />
      ) : (
        "None"
      );
    return (
      <span className="flex flex-wrap items-center gap-3">
        {side(change.old, between.older)} → {side(change.new, between.newer)}
      </span>
    );
  };
  return (
    <dl>
      {changes.map((change) => (
        <Fact key={change.field} label={change.label}>
          {shown(change)}
        </Fact>
      ))}
    </dl>
  );
}
