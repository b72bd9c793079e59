"use client";

import { Check, Copy } from "lucide-react";
import { useState } from "react";

export function CopyButton({
  text,
  what,
  label = "Copy",
}: {
  text: string;
  what?: string;
  label?: string;
}) {
  const [result, setResult] = useState<"Copied" | "Select it to copy">();
  // The clipboard is missing on plain HTTP, except on this machine.
  const copy = async () => navigator.clipboard.writeText(text);
  const Icon = result === "Copied" ? Check : Copy;
  return (
    <button
      type="button"
      className="button button-small shrink-0"
      onClick={() =>
        copy().then(
          () => setResult("Copied"),
          () => setResult("Select it to copy"),
        )
      }
    >
      <Icon aria-hidden className="size-4" />
      <span aria-live="polite">{result ?? label}</span>
      <span className="sr-only">{what}</span>
    </button>
  );
}

export function Copyable({ label, value }: { label: string; value: string }) {
  return (
    <div className="space-y-1">
      <p className="eyebrow">{label}</p>
      <div className="flex items-start gap-2">
        <code
          data-copyable={label}
          className="min-w-0 grow rounded-lg border border-line bg-surface px-3 py-1.5 text-sm break-all select-all"
        >
          {value}
        </code>
        <CopyButton text={value} what={label} />
      </div>
    </div>
  );
}
