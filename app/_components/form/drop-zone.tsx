"use client";

import { FileCheck, Upload } from "lucide-react";
import { useState } from "react";
import { fileSize } from "#core/text";
import { describedBy, FieldFrame, type Framing } from "./field-frame";

interface Props extends Framing {
  file?: Pick<File, "name" | "size">;
  onChange(file: File): void;
}

/** The file input lies unseen over the whole area, so the browser itself takes clicks, keys and drops. */
export function DropZone({ file, onChange, ...framing }: Props) {
  const [over, setOver] = useState(false);
  const Icon = file ? FileCheck : Upload;
  const border = framing.error ? "border-danger" : over || file ? "border-accent" : "border-edge";
  return (
    <FieldFrame {...framing}>
      <div
        className={`relative flex items-center gap-4 rounded-lg border border-dashed p-6 outline-offset-2 outline-accent hover:bg-sunken has-focus-visible:outline-2 ${border} ${over ? "bg-accent-wash" : ""}`}
      >
        <Icon aria-hidden className="size-6 shrink-0 text-accent" />
        <p className="min-w-0 text-sm text-muted">
          <strong className="block font-semibold text-ink wrap-anywhere">
            {file?.name ?? "Drop the file here"}
          </strong>
          {file
            ? `${fileSize(file.size)}. Drop or choose another to replace it.`
            : "or click to choose it"}
        </p>
        <input
          {...describedBy(framing)}
          type="file"
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={() => setOver(false)}
          onChange={({ target }) => {
            if (target.files?.[0]) onChange(target.files[0]);
            // So that the same file can be chosen again once it has been corrected.
            target.value = "";
          }}
        />
      </div>
    </FieldFrame>
  );
}
