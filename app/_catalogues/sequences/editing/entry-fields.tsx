"use client";

import { useState } from "react";
import type { KeptTexts } from "#app/_components/form/draft";
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { TextField } from "#components/form/text-field";
import { columnsIn, metadataName, placesOf, type Texts } from "./typed-entry";

interface Props {
  organism: OrganismForm;
  form: KeptTexts;
  /** Messages by the name of a text. */
  errors: Texts;
}

const STRAY_HINT =
  "This is not one of the organism's fields, and will not be released. Empty it to take it out.";

/** Fields that are required, filled or at fault come first; the others are folded away. */
export function MetadataFields({ organism, form, errors }: Props) {
  const [first] = useState(form.values);
  const strays = columnsIn(first)
    .filter(
      (name) => first[metadataName(name)] && !organism.fields.some((field) => field.name === name),
    )
    .map((name) => ({ name, label: name, hint: STRAY_HINT, required: false, options: undefined }));
  const fields = [...organism.fields, ...strays].map(
    ({ name, label, hint, required, options }) => ({
      prominent: required || first[metadataName(name)] || errors[metadataName(name)],
      control: (
        <TextField
          key={name}
          form={form}
          name={metadataName(name)}
          label={label}
          hint={hint}
          optional={!required}
          error={errors[metadataName(name)]}
          options={
            options && [
              ["", "Not given"],
              ...options.map((option): [string, string] => [option, option]),
            ]
          }
        />
      ),
    }),
  );
  const others = fields.filter(({ prominent }) => !prominent);
  return (
    <>
      {fields.filter(({ prominent }) => prominent).map(({ control }) => control)}
      {others.length > 0 && (
        <details>
          <summary className="link w-fit py-1">More fields</summary>
          <div className="space-y-5 pt-4">{others.map(({ control }) => control)}</div>
        </details>
      )}
    </>
  );
}

/** A sequence that came in a file shows its id, whose ending names its segment. */
export function SequenceFields({ organism, form, errors }: Props) {
  const segmented = organism.segments.length > 1;
  const named = segmented && "id:0" in form.values;
  return placesOf(organism, form.values).map((place) => (
    <div key={place} className="space-y-3">
      {named && (
        <TextField
          form={form}
          name={`id:${place}`}
          label={`Id of sequence ${place + 1}`}
          hint={`Ends in ${organism.segments.map((name) => `_${name}`).join(", ")}.`}
        />
      )}
      <TextField
        form={form}
        name={`letters:${place}`}
        kind="letters"
        label={
          named
            ? `Sequence ${place + 1}`
            : segmented
              ? `Segment ${organism.segments[place]}`
              : "Sequence"
        }
        hint={place === 0 ? "Paste the letters, with or without their FASTA header." : undefined}
        optional={segmented}
        error={errors[`letters:${place}`]}
      />
    </div>
  ));
}
