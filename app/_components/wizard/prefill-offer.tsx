"use client";

import { useState } from "react";
import { count, inSentence } from "#base/text";
import { cleanValue } from "#core/types/check";
import type { Prefill } from "#features/forms/prefill";
import { Banner } from "../banner";
import { describedBy, FieldFrame } from "../form/field-frame";
import { useFetched } from "../form/use-fetched";
import type { Assist } from "./form-kit";
import { useFormAnswers } from "./use-answers";

const TYPING_PAUSE_MS = 500;

function Offer({ prefill, onDone }: { prefill: Prefill; onDone(result: string): void }) {
  const { form, fields, values, learn, notes, setNotes } = useFormAnswers();
  const empty = Object.keys(prefill.values).filter(
    (name) => name in fields && cleanValue(values[name]) === undefined,
  );
  const relevant = prefill.notes.filter(
    ({ field }) => empty.includes(field) || cleanValue(values[field]) === undefined,
  );

  function fill() {
    learn(prefill.labels);
    for (const name of empty) form.setValue(name, prefill.values[name]);
    setNotes([
      ...notes.filter(({ field }) => !relevant.some((note) => note.field === field)),
      ...relevant,
    ]);
    const attention = [...new Set(relevant.map(({ field }) => fields[field]?.label))];
    const advice = attention.length > 0 ? ` Read the notes beside: ${attention.join(", ")}.` : "";
    onDone(`Filled in ${count(empty.length, "answer")} from ${prefill.source}.${advice}`);
  }

  if (empty.length === 0)
    return (
      <p className="text-sm text-muted">
        Found {prefill.title} in {prefill.source}. It adds nothing to your answers.
      </p>
    );
  return (
    <Banner title={`Found ${prefill.title} in ${prefill.source}`}>
      <p>
        It can fill in: {empty.map((name) => inSentence(fields[name]?.label ?? name)).join(", ")}.
        What you have typed stays as it is.
      </p>
      <div className="flex flex-wrap gap-2">
        <button type="button" className="button button-small button-primary" onClick={fill}>
          Fill in the form
        </button>
        <button type="button" className="button button-small" onClick={() => onDone("")}>
          No, thanks
        </button>
      </div>
    </Banner>
  );
}

/** Looks `text` up when it changes from what it was at first, and offers what it finds. */
export function PrefillOffer({ assist, text }: { assist: Assist; text: string }) {
  const [initial] = useState(() => assist.addressFor(text));
  const address = assist.addressFor(text) === initial ? undefined : assist.addressFor(text);
  const { reply, loading } = useFetched<Prefill | { description: string }>(
    address,
    TYPING_PAUSE_MS,
  );
  const [answered, setAnswered] = useState<{ address?: string; result: string }>();

  function content() {
    if (!address) return null;
    if (loading) return <p className="text-sm text-muted">Looking it up…</p>;
    if (!reply || !("values" in reply))
      return (
        <Banner tone="warning">
          <p>
            {reply?.description ?? "The server could not be reached."} You can fill in the form
            yourself.
          </p>
        </Banner>
      );
    if (answered?.address !== address)
      return <Offer prefill={reply} onDone={(result) => setAnswered({ address, result })} />;
    return (
      answered.result && (
        <Banner tone="success">
          <p>{answered.result}</p>
        </Banner>
      )
    );
  }
  return (
    <div aria-live="polite" className="empty:hidden">
      {content()}
    </div>
  );
}

/** At the top of the first step, where prefilling saves the most typing. */
export function HeadStart({ assist }: { assist: Assist }) {
  const [text, setText] = useState("");
  const framing = { id: "head-start", label: assist.label, hint: assist.hint };
  return (
    <div className="card mb-6 space-y-3 border-dashed border-edge p-5 sm:p-6">
      <FieldFrame {...framing}>
        <input
          {...describedBy(framing)}
          type="url"
          className="input"
          placeholder={assist.placeholder}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </FieldFrame>
      <PrefillOffer assist={assist} text={text} />
    </div>
  );
}
