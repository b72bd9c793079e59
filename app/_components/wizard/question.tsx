"use client";

import { useController } from "react-hook-form";
import { asList, type Json } from "#base/json";
import { applies } from "#core/types/check";
import type { Option } from "#core/types/display";
import { Banner } from "../banner";
import { privacyNote } from "../values";
import { Control } from "./controls";
import { controlId, useFormAnswers } from "./use-answers";

/** What prefilling had to say about a field. A note on a broken rule goes once it is mended. */
function Notes({
  name,
  hasError,
  add,
}: {
  name: string;
  hasError: boolean;
  add(option: Option): void;
}) {
  const { notes, setNotes, problems } = useFormAnswers();
  const own = notes.filter(
    ({ field, mends }) =>
      field === name &&
      (!mends || (!hasError && problems().some((problem) => problem.field === name))),
  );
  return own.map((note) => (
    <Banner key={note.text} tone="warning">
      <p>{note.text}</p>
      {note.offers?.map((option) => (
        <button
          key={option.value}
          type="button"
          className="button button-small mr-2"
          onClick={() => {
            add(option);
            setNotes(notes.filter((other) => other !== note));
          }}
        >
          Use “{option.label}”
        </button>
      ))}
    </Banner>
  ));
}

/** One field of the form, for as long as it applies. */
export function Question({ name }: { name: string }) {
  const { form, fields, values, linked, setup, prefix, learn } = useFormAnswers();
  const { field: bound, fieldState } = useController({ name, control: form.control });
  const declared = fields[name];
  if (!declared || !applies(declared, values, linked)) return null;
  const field = { ...declared, ...declared.adapt?.(values, linked) };
  const value = (bound.value ?? null) as Json;
  const kept = setup.sealed.includes(name);
  const framing = {
    id: controlId(prefix, name),
    label: field.question ?? field.label,
    hint: kept ? "Leave this empty to keep the current one, which is never shown." : field.hint,
    optional: !field.required && !kept,
    privacy: privacyNote(field),
    error: fieldState.error?.message,
  };
  const add = (option: Option) => {
    learn([option]);
    bound.onChange(field.many ? [...new Set([...asList(value), option.value])] : option.value);
  };
  return (
    <div className={`space-y-2 ${field.when ? "border-l-2 border-line pl-4" : ""}`}>
      <Control
        field={field}
        path={name}
        value={value}
        onChange={bound.onChange}
        framing={framing}
      />
      <Notes name={name} hasError={fieldState.error !== undefined} add={add} />
    </div>
  );
}
