"use client";
import { useState } from "react";
import { asObjects, asText, asTexts, type Json } from "#base/json";
import { count } from "#base/text";
import { Banner } from "../banner";
import type { Sent } from "../progress-bar";
import { UploadProgress } from "../progress-bar";
import { fileAddress, Logo } from "../values";
import { DropArea } from "./drop-zone";
import { FieldFrame, type Framing } from "./field-frame";
import { upload } from "./upload";

interface Props {
  framing: Framing;
  /** The names of the type and of its file field. */
  type: string;
  path: string;
  accept?: string;
  value: Json;
  /** The item that a stored value belongs to. */
  item?: { path: string };
  onChange(value: Json): void;
  setBusy(busy: boolean): void;
}

function Remarks({ remarks: [summary, ...warnings] }: { remarks: string[] }) {
  if (!summary) return null;
  return (
    <Banner tone="success" role="status">
      <p className="wrap-anywhere">{summary}</p>
      {warnings.length > 0 && (
        <details>
          <summary className="link w-fit py-1">
            {count(warnings.length, "warning")}, which need not stop you
          </summary>
          <ul className="list-disc space-y-1.5 pl-5 wrap-anywhere">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </details>
      )}
    </Banner>
  );
}

/** Sends the file as soon as it is chosen. The form then holds only a reference, which a draft can keep. */
export function FileField({
  framing: given,
  type,
  path,
  accept,
  value,
  item,
  onChange,
  setBusy,
}: Props) {
  const [status, setStatus] = useState<{ sent?: Sent; error?: string }>({});
  const framing = { ...given, error: status.error ?? given.error };

  async function send(file: File) {
    setStatus({ sent: { done: 0, total: 0 } });
    setBusy(true);
    const address = `/api/uploads?${new URLSearchParams({ type, field: path, name: file.name })}`;
    const reply = await upload(address, file, (done, total) =>
      setStatus({ sent: { done, total } }),
    );
    if (reply.href) onChange(reply);
    setStatus(reply.href ? {} : { error: asText(reply.description) });
    setBusy(false);
  }

  return (
    <FieldFrame {...framing}>
      <DropArea
        framing={framing}
        chosen={asObjects(value).map(({ download, size }) => ({
          name: asText(download),
          size: Number(size),
        }))}
        accept={accept === "image" ? "image/png,image/jpeg,image/svg+xml" : undefined}
        onChange={([file]) => send(file)}
      />
      {value && (
        <div className="flex items-center gap-3 text-sm">
          {accept === "image" && <Logo src={fileAddress(value, item)} />}
          <button type="button" className="link py-1" onClick={() => onChange(null)}>
            Remove<span className="sr-only"> {given.label}</span>
          </button>
        </div>
      )}
      <UploadProgress sent={status.sent} afterwards="Checking the file…" />
      {!status.sent && !status.error && <Remarks remarks={asTexts(asObjects(value)[0]?.remarks)} />}
      <p role="status" className="sr-only">
        {status.error}
      </p>
    </FieldFrame>
  );
}
