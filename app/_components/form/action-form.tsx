"use client";

import {
  createContext,
  type ReactNode,
  type SubmitEvent,
  use,
  useActionState,
  useId,
  useMemo,
  useState,
  useTransition,
} from "react";
import type { FormAction, Outcome } from "#app/_server/forms";
import { Banner } from "../banner";
import { Copyable } from "../copy-button";
import { callAction } from "./call-action";
import { ErrorSummary } from "./error-summary";
import { describedBy, FieldFrame, type Framing } from "./field-frame";
import type { Keep } from "./use-kept-inputs";
import { useKeptInputs } from "./use-kept-inputs";

const FormContext = createContext<{ prefix: string; outcome: Outcome }>({
  prefix: "",
  outcome: {},
});

interface Props {
  action: FormAction;
  /** The button's words, and more of them for those who cannot see which row it is in. */
  submit: string;
  submitDetail?: string;
  /** A small button, in a row with the controls. */
  compact?: boolean;
  secondary?: boolean;
  /** Leaves the controls as they are after a success, where they show a setting. */
  keepValues?: boolean;
  /** Asked before something that cannot be undone. */
  confirm?: string;
  /** Long answers then outlast a reload. */
  keep?: Keep;
  hidden?: Record<string, string>;
  children?: ReactNode;
}

function Result({ notice, secrets }: Outcome) {
  if (!notice) return null;
  return (
    <Banner tone="success" role="status">
      <p>{notice}</p>
      {secrets?.map((secret) => (
        <Copyable key={secret.label} {...secret} />
      ))}
    </Banner>
  );
}

/** A short form for a server action. A refusal leaves everything that was typed in place. */
export function ActionForm({
  action,
  submit,
  submitDetail,
  compact,
  secondary,
  keepValues,
  confirm,
  keep,
  hidden = {},
  children,
}: Props) {
  // The first state serves browsers without JavaScript. React would empty the form on that route.
  const [posted, post] = useActionState(action, {});
  const [called, setCalled] = useState<Outcome>();
  const [pending, startTransition] = useTransition();
  const outcome = called ?? posted;
  const prefix = useId();
  const ref = useKeptInputs(keep);
  const mistakes = useMemo(() => {
    const { problems = [], message } = outcome.refusal ?? {};
    if (problems.length === 0) return message ? [{ message }] : [];
    return problems.map(({ field, message }) => ({ target: prefix + field, message }));
  }, [outcome, prefix]);

  function onSubmit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = event.currentTarget;
    if (pending || (confirm && !window.confirm(confirm))) return;
    startTransition(async () => {
      const result = await callAction(() => action({}, new FormData(form)));
      setCalled(result);
      if (!result.refusal && !keepValues) form.reset();
    });
  }

  return (
    <form
      ref={ref}
      action={post}
      onSubmit={onSubmit}
      noValidate
      className={compact ? "space-y-2" : "space-y-5"}
    >
      {Object.entries(hidden).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      <ErrorSummary mistakes={mistakes} />
      <Result {...outcome} />
      <div
        className={
          compact
            ? "flex flex-wrap items-center gap-x-4 gap-y-2 has-[label[for]]:items-end"
            : "space-y-5"
        }
      >
        <FormContext value={{ prefix, outcome }}>{children}</FormContext>
        <button
          type="submit"
          aria-disabled={pending}
          className={`button ${secondary ? "" : compact ? "button-small" : "button-primary"}`}
        >
          {submit}
          {submitDetail && <span className="sr-only"> {submitDetail}</span>}
        </button>
      </div>
    </form>
  );
}

interface InputProps extends Omit<Framing, "id" | "error"> {
  name: string;
  type?: "text" | "email" | "password" | "textarea";
  /** Labels by value. Makes it a drop-down list. */
  options?: Record<string, string>;
  autoComplete?: string;
  defaultValue?: string;
  rows?: number;
  code?: boolean;
  /** The id of a list of suggestions, and what keeps that up to date. */
  list?: string;
  onType?(text: string): void;
}

export function Input({
  name,
  type = "text",
  options,
  autoComplete = "off",
  defaultValue,
  rows = 3,
  code,
  list,
  onType,
  ...rest
}: InputProps) {
  const { prefix, outcome } = use(FormContext);
  const messages = outcome.refusal?.problems
    .filter(({ field }) => field === name)
    .map(({ message }) => message);
  const framing = { ...rest, id: prefix + name, error: messages?.join("\n") };
  const shared = {
    ...describedBy(framing),
    name,
    defaultValue,
    autoComplete,
    spellCheck: !code,
    className: code ? "input font-mono text-sm" : "input",
  };
  return (
    <FieldFrame {...framing}>
      {options ? (
        <select {...shared}>
          {Object.entries(options).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      ) : type === "textarea" ? (
        <textarea rows={rows} {...shared} />
      ) : (
        <input
          type={type}
          list={list}
          onChange={({ target }) => onType?.(target.value)}
          {...shared}
        />
      )}
    </FieldFrame>
  );
}

/** An input that appears once the server has asked for it. */
export function AskedWhenNeeded(props: InputProps) {
  const asked = use(FormContext).outcome.refusal?.problems.some(
    ({ field }) => field === props.name,
  );
  return asked ? (
    <div className="w-full text-sm">
      <Input {...props} />
    </div>
  ) : null;
}
