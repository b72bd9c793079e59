"use client";

import { count } from "#base/text";
import { fieldId } from "#components/form/text-field";
import { Fact } from "#components/values";
import { formatDay } from "#core/types/display";
import type { Step } from "#core/types/shape";
import { metadataName, toEntryData } from "../editing/typed-entry";
import { type Answers, DATA, isTyped, organismOf, RELEASE, WHOSE } from "./answers";

type Row = [step: Step, name: string, label: string, value: string | undefined];

function dataRows(answers: Answers): Row[] {
  const { values, files } = answers;
  const organism = organismOf(answers);
  if (!organism || !isTyped(answers))
    return [
      [DATA, "metadataFile", "Metadata table", files.metadataFile?.name],
      [DATA, "sequenceFile", "FASTA file", files.sequenceFile?.name],
    ];
  const sequences = Object.values(toEntryData(organism, values, "").unalignedNucleotideSequences);
  return [
    [DATA, "id", "Id", values.id],
    ...organism.fields
      .filter(({ name }) => values[metadataName(name)])
      .map(({ name, label }): Row => [DATA, metadataName(name), label, values[metadataName(name)]]),
    [
      DATA,
      "letters:0",
      "Sequence",
      sequences.map(({ length }) => count(length, "letter")).join(", "),
    ],
  ];
}

export function Summary({
  answers,
  onChange,
}: {
  answers: Answers;
  onChange(step: Step, id: string): void;
}) {
  const { setup, values } = answers;
  const terms =
    values.terms === "OPEN"
      ? "Open"
      : values.restrictedUntil && `Restricted until ${formatDay(values.restrictedUntil)}`;
  const rows: Row[] = [
    [WHOSE, "organism", "Organism", organismOf(answers)?.displayName],
    [WHOSE, "group", "Group", setup.groups.find(({ id }) => id === values.group)?.name],
    ...dataRows(answers),
    ...(setup.revising ? [] : [[RELEASE, "terms", "Terms of use", terms] satisfies Row]),
    [
      RELEASE,
      "releaseDirectly",
      "Release",
      values.releaseDirectly === "true"
        ? "Directly, if there are no errors"
        : "After you have reviewed the checks",
    ],
  ];
  return (
    <dl>
      {rows.map(([step, name, label, value]) => (
        <Fact
          key={name}
          label={label}
          action={
            <button
              type="button"
              className="link min-h-6"
              onClick={() => onChange(step, fieldId(name))}
            >
              Change<span className="sr-only"> {label}</span>
            </button>
          }
        >
          <span className={value ? "wrap-anywhere" : "text-muted"}>{value || "Not given"}</span>
        </Fact>
      ))}
    </dl>
  );
}
