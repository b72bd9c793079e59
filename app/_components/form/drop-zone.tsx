"use client";

import { FileCheck, Upload } from "lucide-react";
import { useState } from "react";
import { fileSize } from "#base/text";
import { describedBy, FieldFrame, type Framing } from "./field-frame";

type Named = Pick<File, "name" | "size">;

interface AreaProps {
  framing: Framing;
  chosen: Named[];
  accept?: string;
  multiple?: boolean;
  onChange(files: [File, ...File[]]): void;
}

/** The file input lies unseen over the whole area, so the browser itself takes clicks, keys and drops. */
export function DropArea({ framing, chosen, onChange, ...input }: AreaProps) {
  const [over, setOver] = useState(false);
  const filled = chosen.length > 0;
  const Icon = filled ? FileCheck : Upload;
  const border = framing.error ? "border-danger" : over || filled ? "border-accent" : "border-edge";
  const [noun, pronoun, other] = input.multiple
    ? ["files", "them", "others"]
    : ["file", "it", "another"];
  return (
    <div
      className={`relative flex items-center gap-4 rounded-lg border border-dashed p-5 outline-offset-2 outline-accent hover:bg-sunken has-focus-visible:outline-2 ${border} ${over ? "bg-accent-wash" : ""}`}
    >
      <Icon aria-hidden className="size-6 shrink-0 text-accent" />
      <p className="min-w-0 text-sm text-muted">
        <strong className="block font-semibold text-ink wrap-anywhere">
          {chosen.map(({ name }) => name).join(", ") || `Drop the ${noun} here`}
        </strong>
        {filled
          ? `${fileSize(chosen.reduce((sum, { size }) => sum + size, 0))}. Drop or choose ${other} to replace ${pronoun}.`
          : `or click to choose ${pronoun}`}
      </p>
      <input
        {...describedBy(framing)}
        {...input}
        type="file"
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ target }) => {
          const [first, ...more] = target.files ?? [];
          if (first) onChange([first, ...more]);
          // So that the same file can be chosen again once it has been corrected.
          target.value = "";
        }}
      />
    </div>
  );
}

interface Props extends Framing {
  file?: Named;
  onChange(file: File): void;
}

export function DropZone({ file, onChange, ...framing }: Props) {
  return (
    <FieldFrame {...framing}>
      <DropArea
        framing={framing}
        chosen={file ? [file] : []}
        onChange={([first]) => onChange(first)}
      />
    </FieldFrame>
  );
}
