"use client";

import type { Similar } from "#core/records/similar";
import { applies, cleanValue } from "#core/types/check";
import type { Step } from "#core/types/shape";
import { SimilarRecords } from "../similar-records";
import { Fact, FieldValue, privacyNote } from "../values";
import { useFormAnswers } from "./use-answers";

interface Props {
  steps: Step[];
  similar: Similar[];
  /** The address of a step, opened to change one field. */
  hrefFor(field: string): string;
  onChange(field: string): void;
}

export function CheckAnswers({ steps, similar, hrefFor, onChange }: Props) {
  const { fields, values, linked, labels, setup, tidied, changes } = useFormAnswers();
  const answers = tidied();
  const row = (name: string) => {
    const field = fields[name];
    if (!field || !applies(field, values, linked)) return null;
    const value = cleanValue(answers[name]) ?? (field.kind === "boolean" ? false : undefined);
    const change = (
      <a
        href={hrefFor(name)}
        className="link inline-block min-h-6"
        onClick={(event) => {
          event.preventDefault();
          onChange(name);
        }}
      >
        Change<span className="sr-only"> {field.label}</span>
      </a>
    );
    return (
      <Fact key={name} label={field.label} note={privacyNote(field)} action={change}>
        {value === undefined ? (
          <span className="text-muted">
            {setup.sealed.includes(name) ? "Stays as it is" : "Not given"}
          </span>
        ) : (
          <FieldValue field={field} value={value} labels={labels} item={setup.item} plain />
        )}
        {setup.item && name in changes && (
          <span className="chip ml-2 bg-warn-wash text-warn">Changed</span>
        )}
      </Fact>
    );
  };
  return (
    <>
      <SimilarRecords similar={similar}>
        If one of these is yours, edit that one. If not, carry on.
      </SimilarRecords>
      {steps.map((step) => (
        <section key={step.id}>
          <h2 className="mb-1">{step.title}</h2>
          <dl>{step.fields.map(row)}</dl>
        </section>
      ))}
    </>
  );
}
