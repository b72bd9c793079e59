"use client";

import type { ChangeEvent } from "react";
import type { KeptTexts } from "./draft";
import { describedBy, FieldFrame, type Framing, GroupFrame, TickFrame } from "./field-frame";

interface Props extends Omit<Framing, "id"> {
  form: KeptTexts;
  name: string;
}

export const fieldId = (name: string) => `field-${encodeURIComponent(name)}`;

interface TextProps extends Props {
  kind?: "text" | "email" | "date" | "letters" | "prose";
  /** Labels by value. Makes it a drop-down list. */
  options?: [value: string, label: string][];
  range?: { min: string; max: string };
}

export function TextField({ form, name, kind = "text", options, range, ...rest }: TextProps) {
  const framing = { ...rest, id: fieldId(name) };
  const value = form.values[name] ?? "";
  const shared = {
    ...describedBy(framing),
    value,
    onChange: ({
      target,
    }: ChangeEvent<HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement>) =>
      form.set(name, target.value),
  };
  return (
    <FieldFrame {...framing}>
      {options ? (
        <select {...shared} className="input">
          {!options.some(([each]) => each === value) && (
            <option value={value}>{value || "Choose…"}</option>
          )}
          {options.map(([each, label]) => (
            <option key={each} value={each}>
              {label}
            </option>
          ))}
        </select>
      ) : kind === "prose" ? (
        <textarea {...shared} rows={3} className="input" />
      ) : kind === "letters" ? (
        <textarea
          {...shared}
          rows={5}
          spellCheck={false}
          className="input font-mono text-sm break-all"
        />
      ) : (
        <input {...shared} {...range} type={kind} autoComplete="off" className="input" />
      )}
    </FieldFrame>
  );
}

export function RadioField({
  form,
  name,
  options,
  ...rest
}: Props & { options: [value: string, label: string, detail?: string][] }) {
  return (
    <GroupFrame {...rest} id={fieldId(name)}>
      <div className="space-y-2 pt-1">
        {options.map(([value, label, detail]) => (
          <label key={value} className="flex cursor-pointer gap-3">
            <input
              type="radio"
              name={name}
              className="tick"
              checked={form.values[name] === value}
              onChange={() => form.set(name, value)}
            />
            <span>
              {label} {detail && <span className="block text-sm text-muted">{detail}</span>}
            </span>
          </label>
        ))}
      </div>
    </GroupFrame>
  );
}

export function TickField({ form, name, ...rest }: Props) {
  const framing = { ...rest, id: fieldId(name) };
  return (
    <TickFrame {...framing}>
      <input
        {...describedBy(framing)}
        type="checkbox"
        className="tick"
        checked={form.values[name] === "true"}
        onChange={({ target }) => form.set(name, target.checked ? "true" : "")}
      />
    </TickFrame>
  );
}
