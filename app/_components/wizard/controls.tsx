"use client";

import { Plus } from "lucide-react";
import { asObjects, asText, asTexts, type Json } from "#base/json";
import { inSentence } from "#base/text";
import { display, type Option } from "#core/types/display";
import type { Field } from "#core/types/shape";
import { describedBy, FieldFrame, type Framing, GroupFrame, TickFrame } from "../form/field-frame";
import { FileField } from "../form/file-field";
import { Picker } from "./picker";
import { useFormAnswers } from "./use-answers";

/** More choices than this go in a drop-down list. */
const MOST_RADIOS = 6;

export interface ControlProps {
  field: Field;
  /** The field's dotted name within its type. */
  path: string;
  value: Json;
  onChange(value: Json): void;
  framing: Framing;
}

const INPUT_TYPES: Partial<Record<Field["kind"], string>> = {
  email: "email",
  url: "url",
  date: "date",
};

function TextControl({ field, value, onChange, framing }: ControlProps) {
  const { kind, many, max, autocomplete = "off" } = field;
  const text = asTexts(value).join("\n");
  const hint = [framing.hint, many && "One to a line."].filter(Boolean).join(" ");
  const shared = { ...describedBy({ ...framing, hint }), value: text, autoComplete: autocomplete };
  const short = kind === "integer" || kind === "number" || kind === "date";
  return (
    <FieldFrame {...framing} hint={hint}>
      {kind === "prose" || many ? (
        <textarea
          {...shared}
          rows={3}
          className="input field-sizing-content max-h-96 min-h-24"
          onChange={({ target }) => onChange(many ? target.value.split("\n") : target.value)}
        />
      ) : (
        <input
          {...shared}
          type={(!field.partial && INPUT_TYPES[kind]) || "text"}
          inputMode={kind === "integer" ? "numeric" : undefined}
          list={field.suggestions && `${framing.id}-suggestions`}
          className={short ? "input max-w-48" : "input"}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
      {field.suggestions && (
        <datalist id={`${framing.id}-suggestions`}>
          {field.suggestions.map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
      )}
      {!many && max && text.length > 0.8 * max && (
        <p className="text-sm text-muted">
          {text.length.toLocaleString("en")} of {max.toLocaleString("en")} characters
        </p>
      )}
    </FieldFrame>
  );
}

function BooleanControl({ value, onChange, framing }: ControlProps) {
  return (
    <TickFrame {...framing}>
      <input
        {...describedBy(framing)}
        type="checkbox"
        className="tick"
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    </TickFrame>
  );
}

function ChoiceControl({
  field,
  value,
  onChange,
  framing,
  options,
}: ControlProps & { options: Option[] }) {
  const chosen = asTexts(value);
  if (!field.many && (options.length > MOST_RADIOS || !field.required)) {
    return (
      <FieldFrame {...framing}>
        <select
          {...describedBy(framing)}
          className="input"
          value={asText(value)}
          onChange={({ target }) => onChange(target.value)}
        >
          <option value="">{field.required ? "Choose…" : "None"}</option>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      </FieldFrame>
    );
  }
  const toggle = (one: string, on: boolean) =>
    onChange(field.many ? (on ? [...chosen, one] : chosen.filter((each) => each !== one)) : one);
  return (
    <GroupFrame {...framing}>
      <div className={`grid gap-x-6 ${options.length > 4 ? "sm:grid-cols-2" : ""}`}>
        {options.map((option) => (
          <label key={option.value} className="flex cursor-pointer gap-3 py-1.5">
            <input
              type={field.many ? "checkbox" : "radio"}
              name={framing.id}
              className="tick"
              checked={chosen.includes(option.value)}
              onChange={({ target }) => toggle(option.value, target.checked)}
            />
            <span>
              {option.label}{" "}
              {option.detail && (
                <span className="line-clamp-1 text-sm text-muted">{option.detail}</span>
              )}
            </span>
          </label>
        ))}
        {options.length === 0 && (
          <p className="text-sm text-muted">There is nothing to choose from yet.</p>
        )}
      </div>
    </GroupFrame>
  );
}

function ObjectControl({ field, path, value, onChange, framing }: ControlProps) {
  const entries = asObjects(value);
  const update = (changed: typeof entries) => onChange(field.many ? changed : (changed[0] ?? null));
  return (
    <GroupFrame {...framing}>
      {entries.map((entry, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: entries have no identity but their place
        <div key={index} className="space-y-4 rounded-lg border border-line p-4">
          {Object.entries(field.fields ?? {}).map(([name, member]) => (
            <Control
              key={name}
              field={member}
              path={`${path}.${name}`}
              value={entry[name] ?? null}
              onChange={(changed) => update(entries.with(index, { ...entry, [name]: changed }))}
              framing={{
                id: `${framing.id}-${index}-${name}`,
                label: member.label,
                hint: member.hint,
                optional: !member.required,
              }}
            />
          ))}
          <button
            type="button"
            className="link py-1 text-sm"
            onClick={() => update(entries.toSpliced(index, 1))}
          >
            Remove {field.many ? `entry ${index + 1}` : inSentence(field.label)}
          </button>
        </div>
      ))}
      {(field.many || entries.length === 0) && (
        <button
          type="button"
          className="button button-small"
          onClick={() => update([...entries, {}])}
        >
          <Plus aria-hidden className="size-4" />
          Add {field.many && "to "}
          {inSentence(framing.label)}
        </button>
      )}
    </GroupFrame>
  );
}

function FileControl({ field, ...props }: ControlProps) {
  const { shape, setup, setBusy } = useFormAnswers();
  return (
    <FileField
      {...props}
      type={shape.name}
      accept={field.accept}
      item={setup.item}
      setBusy={setBusy}
    />
  );
}

function LinkControl(props: ControlProps) {
  const { setup, labels } = useFormAnswers();
  const offered = setup.choices[props.path];
  if (!offered) return <Picker {...props} />;
  // A target that was retired after it was chosen must still be there to untick.
  const kept = new Set([...asTexts(setup.values[props.path]), ...asTexts(props.value)]);
  const others = [...kept].filter((uuid) => uuid && !offered.some(({ value }) => value === uuid));
  const options = [
    ...offered,
    ...others.flatMap((value) =>
      display(props.field, value, labels).map((label) => ({ ...label, value })),
    ),
  ];
  return <ChoiceControl {...props} options={options} />;
}

export function Control(props: ControlProps) {
  switch (props.field.kind) {
    case "boolean":
      return <BooleanControl {...props} />;
    case "choice":
      return (
        <ChoiceControl
          {...props}
          options={Object.entries(props.field.options ?? {}).map(([value, label]) => ({
            value,
            label,
          }))}
        />
      );
    case "link":
      return <LinkControl {...props} />;
    case "term":
      return <Picker {...props} />;
    case "file":
      return <FileControl {...props} />;
    case "object":
      return <ObjectControl {...props} />;
    default:
      return <TextControl {...props} />;
  }
}
