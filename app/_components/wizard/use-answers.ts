// The state of one filled-in form: its values, the words for them, and their checks.
import { createContext, use, useMemo, useState } from "react";
import { type FieldErrors, useForm, useWatch } from "react-hook-form";
import { groupBy } from "#base/collections";
import { asText, isSame, type Properties, pick } from "#base/json";
import { applies, checkAll, cleanValue, defaultOf } from "#core/types/check";
import type { Labels, Option } from "#core/types/display";
import type { Fields, Linked } from "#core/types/shape";
import type { FormSetup } from "#features/forms/form";
import { fromPlainShape } from "#features/forms/plain-shape";
import type { Note } from "#features/forms/prefill";
import type { Draft } from "../form/draft";
import { FormKitContext } from "./form-kit";

export interface FieldProblem {
  field: string;
  message: string;
}

/** React Hook Form cannot follow the recursion of `Json`, so it is told no more than this. */
type FormValues = Record<string, unknown>;

export const controlId = (prefix: string, name: string) => `${prefix}-${name}`;

const labelsOf = (options: Option[]): Labels =>
  Object.fromEntries(options.map(({ value, ...label }) => [value, label]));

/** The form holds null for no answer. */
function startingValues(setup: FormSetup, fields: Fields): Properties {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [
      name,
      setup.values[name] ?? defaultOf(field) ?? null,
    ]),
  );
}

function toErrors(problems: FieldProblem[]) {
  const byField = groupBy(problems, ({ field }) => field);
  return [...byField].map(
    ([field, own]) =>
      [field, { type: "invalid", message: own.map(({ message }) => message).join("\n") }] as const,
  );
}

export function useAnswers(setup: FormSetup, draft: Draft) {
  const { shapes } = use(FormKitContext);
  const shape = useMemo(
    () =>
      fromPlainShape(
        setup.shape,
        shapes.find(({ name }) => name === setup.shape.name),
      ),
    [setup, shapes],
  );
  const fields = useMemo(() => {
    const asked = shape.steps?.flatMap((step) => step.fields) ?? [];
    const open = Object.entries(shape.fields).filter(
      ([name]) => asked.includes(name) && !setup.locked.includes(name),
    );
    // A sealed value cannot be shown, so leaving it empty keeps it.
    return Object.fromEntries(
      open.map(([name, field]) => [
        name,
        setup.sealed.includes(name) ? { ...field, required: false } : field,
      ]),
    );
  }, [shape, setup]);
  const [start] = useState(() => startingValues(setup, fields));
  const [learnt, setLearnt] = useState(draft.labels);
  const [notes, setNotes] = useState<Note[]>(draft.notes);
  const labels: Labels = {
    ...learnt,
    ...labelsOf(Object.values(setup.choices).flat()),
    ...setup.labels,
  };
  const linked: Linked = (uuid) => labels[asText(uuid)]?.properties;

  const asked = (values: Properties) =>
    pick(values, (name) => fields[name] !== undefined && applies(fields[name], values, linked));
  const check = (values: Properties) => checkAll(fields, asked(values), linked);
  const problemsIn = (values: Properties): FieldProblem[] =>
    check(values).problems.map(({ path, message }) => {
      const [field, place, member] = [String(path[0]), path[1], path[2]];
      const within =
        typeof place === "number" && member !== undefined
          ? `${fields[field]?.label}, entry ${place + 1}: `
          : "";
      return { field, message: within + message };
    });

  const form = useForm<FormValues>({
    defaultValues: { ...start, ...pick(draft.changes, (name) => name in fields) },
    shouldFocusError: false,
    resolver: (given) => ({
      values: {},
      errors: Object.fromEntries(
        toErrors(problemsIn(given as Properties)),
      ) as FieldErrors<FormValues>,
    }),
  });
  const values = useWatch({ control: form.control }) as Properties;
  const differs = (name: string, value: unknown) =>
    !isSame(cleanValue(value), cleanValue(start[name]));

  return {
    setup,
    shape,
    fields,
    form,
    values,
    labels,
    learnt,
    linked,
    notes,
    setNotes,
    /** The answers to the questions that apply, tidied where they are valid. */
    tidied: () => ({ ...asked(values), ...check(values).values }),
    problems: () => problemsIn(values),
    changes: pick(values, (name) => differs(name, values[name])),
    /** An edit sends only what changed, so that it cannot undo what someone else did. */
    toSend(): Properties {
      const given = asked(values);
      if (!setup.item) return given;
      const changed = Object.keys(fields).filter(
        (name) =>
          differs(name, values[name]) ||
          (!(name in given) && applies(fields[name] ?? {}, start, linked) && differs(name, null)),
      );
      return Object.fromEntries(changed.map((name) => [name, given[name] ?? null]));
    },
    learn: (more: Labels | Option[]) =>
      setLearnt((known) => ({ ...known, ...(Array.isArray(more) ? labelsOf(more) : more) })),
    showProblems(problems: FieldProblem[]) {
      form.clearErrors();
      for (const [field, error] of toErrors(problems))
        if (field in fields) form.setError(field, error);
    },
  };
}

export type Answers = ReturnType<typeof useAnswers>;

interface Surroundings {
  prefix: string;
  setBusy(busy: boolean): void;
  /** Opens a form for a new item of a type, and hands the item over once it exists. */
  create(typeName: string, onCreated: (option: Option) => void): void;
}

export const AnswersContext = createContext<(Answers & Surroundings) | undefined>(undefined);

export function useFormAnswers() {
  const answers = use(AnswersContext);
  if (!answers) throw new Error("A form control was used outside its form");
  return answers;
}
