"use client";

import { useState } from "react";
import { describedBy, FieldFrame } from "../form/field-frame";
import { FieldValue } from "../values";
import type { ControlProps } from "./controls";
import { useFormAnswers } from "./use-answers";

/** Sends the file as soon as it is chosen. The form then holds only a reference, which a draft can keep. */
export function FileControl({ field, path, value, onChange, framing: given }: ControlProps) {
  const { shape, setup, setBusy } = useFormAnswers();
  const [status, setStatus] = useState<{ uploading?: boolean; error?: string }>({});
  const framing = { ...given, error: status.error ?? given.error };

  async function upload(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (!file) return;
    setStatus({ uploading: true });
    setBusy(true);
    const address = `/api/uploads?${new URLSearchParams({ type: shape.name, field: path, name: file.name })}`;
    const reply = await fetch(address, { method: "POST", body: file })
      .then((response) => response.json())
      .catch(() => undefined);
    if (reply?.href) onChange(reply);
    setStatus(
      reply?.href
        ? {}
        : { error: reply?.description ?? "The file could not be sent. It may be too large." },
    );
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
        onChange={(event) => upload(event.currentTarget)}
        className="block w-full text-sm text-transparent file:mr-3 file:min-h-10 file:cursor-pointer file:rounded-lg file:border file:border-edge file:bg-surface file:px-4 file:font-semibold file:text-ink"
      />
      <p role="status" className={status.uploading ? "text-sm text-muted" : "sr-only"}>
        {status.uploading ? "Uploading…" : status.error}
      </p>
    </FieldFrame>
  );
}
