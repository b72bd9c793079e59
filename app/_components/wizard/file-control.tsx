"use client";

import { useState } from "react";
import { asText } from "#core/types/json";
import { describedBy, FieldFrame } from "../form/field-frame";
import { upload } from "../form/upload";
import { ProgressBar } from "../progress-bar";
import { FieldValue } from "../values";
import type { ControlProps } from "./controls";
import { useFormAnswers } from "./use-answers";

/** Sends the file as soon as it is chosen. The form then holds only a reference, which a draft can keep. */
export function FileControl({ field, path, value, onChange, framing: given }: ControlProps) {
  const { shape, setup, setBusy } = useFormAnswers();
  const [status, setStatus] = useState<{ sent?: { done: number; total: number }; error?: string }>(
    {},
  );
  const framing = { ...given, error: status.error ?? given.error };

  async function send(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (!file) return;
    setStatus({ sent: { done: 0, total: 0 } });
    setBusy(true);
    const address = `/api/uploads?${new URLSearchParams({ type: shape.name, field: path, name: file.name })}`;
    const reply = await upload(address, file, (done, total) =>
      setStatus({ sent: { done, total } }),
    );
    if (reply.href) onChange(reply);
    setStatus(reply.href ? {} : { error: asText(reply.description) });
    setBusy(false);
    input.value = "";
  }

  return (
    <FieldFrame {...framing}>
      {value && (
        <div className="flex flex-wrap items-center gap-3 text-sm">
          <FieldValue field={field} value={value} labels={{}} item={setup.item} plain />
          <button type="button" className="link py-1" onClick={() => onChange(null)}>
            Remove<span className="sr-only"> {field.label}</span>
          </button>
        </div>
      )}
      <input
        {...describedBy(framing)}
        type="file"
        accept={field.accept === "image" ? "image/png,image/jpeg,image/svg+xml" : undefined}
        onChange={(event) => send(event.currentTarget)}
        className="file-input text-transparent"
      />
      {status.sent && <ProgressBar label="Uploading…" {...status.sent} />}
      <p role="status" className="sr-only">
        {status.error}
      </p>
    </FieldFrame>
  );
}
