import type { ReactNode } from "react";
import { offsetIn } from "#app/_server/pages";
import { groupBy, own, unique } from "#base/collections";
import { mapInSlices } from "#base/slices";
import { shortened } from "#base/text";
import { QUALIFIERS } from "#catalogues/models/model-shape";
import { Pager } from "#components/pager";
import { Segments } from "#components/search/segments";
import { TableFrame, TableHead } from "#components/table-frame";
import { LabelLink } from "#components/values";
import type { DraftOf } from "#core/types/values";
import { addressOfTerm, normaliseIdentifier } from "#formats/modelling/identifiers";
import type { Annotation, Part, Reading } from "#formats/modelling/reading";

const ROWS = 25;
const ANNOTATIONS = "Annotations";
const NUMBERS = /^(Initial|Value|Size|Highest)/;
const FORMULAS = /^(Rate|Formula|Equation|Trigger|Sets|Definition|Settings|Level)$/;

async function annotationParts({ annotations, id, name }: Reading, values: DraftOf<"Model">) {
  const added = (values.added_annotations ?? []).map(({ subject = "", qualifier, resource }) => ({
    subject,
    qualifier,
    term: normaliseIdentifier(resource),
  }));
  const distinct = new Map<string, Part>();
  const add =
    (from: string) =>
    ({ subject, qualifier, term }: Omit<Annotation, "uri">) => {
      const part = {
        kind: ANNOTATIONS,
        id: subject && subject !== id && subject !== name ? subject : "The model",
        values: { Relation: own(QUALIFIERS, qualifier) ?? qualifier, Identifier: term, From: from },
      };
      distinct.set(JSON.stringify(part), part);
    };
  added.forEach(add("Added here"));
  await mapInSlices(annotations, add("The file"));
  return distinct.values();
}

function Cell({ label, text = "" }: { label: string; text?: string }): ReactNode {
  if (label === "Identifier")
    return (
      <td>
        <LabelLink label={text} href={addressOfTerm(text)} />
      </td>
    );
  const style = NUMBERS.test(label)
    ? "text-right tabular-nums"
    : FORMULAS.test(label)
      ? "min-w-48 font-mono text-[0.8125rem]"
      : "";
  return <td className={style}>{shortened(text, 1000)}</td>;
}

interface Props {
  reading: Reading;
  values: DraftOf<"Model">;
  path: string;
  parameters: URLSearchParams;
}

/** One table at a time, chosen in the address, as a large model has thousands of rows. */
export async function Contents({ reading, values, path, parameters }: Props) {
  const tables = groupBy(
    [...reading.parts, ...(await annotationParts(reading, values))],
    ({ kind }) => kind,
  );
  const [kind, parts] =
    [...tables].find(([name]) => name === parameters.get("table")) ?? [...tables][0] ?? [];
  if (!kind || !parts) return null;
  const from = offsetIn(parameters);
  const shown = parts.slice(from, from + ROWS);
  const labels = unique(shown.flatMap((part) => Object.keys(part.values))).sort(
    (a, b) => Number(b === "Name") - Number(a === "Name"),
  );
  const addressOf = (table: string) => {
    const version = parameters.get("version");
    return `${path}?${new URLSearchParams({ ...(version && { version }), table })}`;
  };
  return (
    <section id="contents" className="space-y-3">
      <h2>Contents</h2>
      <Segments
        label="Tables"
        segments={[...tables].map(([label, rows]) => ({
          label,
          count: rows.length,
          current: label === kind,
          href: addressOf(label),
        }))}
      />
      <TableFrame caption={kind}>
        <TableHead
          titles={[kind === ANNOTATIONS ? "Element" : "Id", ...labels]}
          numeric={labels.filter((label) => NUMBERS.test(label))}
        />
        <tbody>
          {shown.map((part) => (
            <tr key={JSON.stringify(part)}>
              <th scope="row" className="max-w-72 wrap-break-word">
                {part.id}
              </th>
              {labels.map((label) => (
                <Cell key={label} label={label} text={part.values[label]} />
              ))}
            </tr>
          ))}
        </tbody>
      </TableFrame>
      <Pager
        path={path}
        parameters={parameters}
        from={from}
        size={ROWS}
        total={parts.length}
        anchor="contents"
      />
    </section>
  );
}
