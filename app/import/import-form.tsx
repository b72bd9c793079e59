"use client";

import { useRouter } from "next/navigation";
import { type SubmitEvent, useState } from "react";
import { upload } from "#app/_components/form/upload";
import { asObjects, asText } from "#base/json";
import { urls } from "#base/urls";
import { DropArea } from "#components/form/drop-zone";
import { ErrorSummary, type Mistake } from "#components/form/error-summary";
import { describedBy, FieldFrame } from "#components/form/field-frame";
import type { Sent } from "#components/progress-bar";
import { UploadProgress } from "#components/progress-bar";

interface Props {
  types: { collection: string; plural: string }[];
  initial?: string;
  limit: string;
  updates: boolean;
}

/** Any type: each file's name says which. */
const BY_NAME = "items";

export function ImportForm({ types, initial, limit, updates }: Props) {
  const router = useRouter();
  const [collection, setCollection] = useState(initial ?? BY_NAME);
  const [update, setUpdate] = useState(updates);
  const [files, setFiles] = useState<File[]>([]);
  const [mistakes, setMistakes] = useState<Mistake[]>([]);
  const [sent, setSent] = useState<Sent>();
  const address = urls.collection({ collection });
  const typeFraming = { id: "type", label: "What the rows are" };
  const fileFraming = {
    id: "file",
    label: "Files",
    hint: `Excel, CSV, TSV, JSON or NDJSON, up to ${limit} in all. Add any files that the rows name as attachments.`,
    error: mistakes[0]?.message,
  };

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (sent) return;
    if (files.length === 0)
      return setMistakes([{ target: "file", message: "Choose a file to import" }]);
    const data = new FormData();
    for (const file of files) data.append("file", file);
    setSent({ done: 0, total: 0 });
    const reply = await upload(
      `${address}@@import?check_only=true&update=${update}`,
      data,
      (done, total) => setSent({ done, total }),
    );
    const [job] = asObjects(reply["@graph"]);
    if (job) return router.push(asText(job["@id"]));
    setSent(undefined);
    setMistakes([{ target: "file", message: asText(reply.description) }]);
  }

  return (
    <form onSubmit={onSubmit} noValidate className="card space-y-6 p-5 sm:p-8">
      <ErrorSummary mistakes={mistakes} />
      <FieldFrame {...typeFraming}>
        <select
          {...describedBy(typeFraming)}
          className="input"
          value={collection}
          onChange={({ target }) => setCollection(target.value)}
        >
          <option value={BY_NAME}>Whatever each file or sheet is named for</option>
          {types.map((type) => (
            <option key={type.collection} value={type.collection}>
              {type.plural}
            </option>
          ))}
        </select>
        <p className="text-sm text-muted">
          {collection === BY_NAME ? (
            "Name each file for its type, like human_donor.csv. Rows can link to rows in the other files."
          ) : (
            <>
              Start from a template:{" "}
              <a href={`${address}@@template`} className="link">
                Excel, with lists, an example and a guide
              </a>
              , or{" "}
              <a href={`${address}@@template?format=csv`} className="link">
                CSV
              </a>
              .
            </>
          )}
        </p>
      </FieldFrame>
      <FieldFrame {...fileFraming}>
        <DropArea framing={fileFraming} chosen={files} multiple onChange={setFiles} />
      </FieldFrame>
      <fieldset className="space-y-2">
        <legend className="mb-1 font-semibold">If a row names a record that is here already</legend>
        {[false, true].map((choice) => (
          <label key={String(choice)} className="flex items-start gap-3">
            <input
              type="radio"
              name="update"
              className="tick mt-0.5"
              checked={update === choice}
              onChange={() => setUpdate(choice)}
            />
            {choice
              ? "Change that record. An empty cell leaves a value as it is, and (clear) takes it away."
              : "Report it. These are all new records."}
          </label>
        ))}
      </fieldset>
      <UploadProgress sent={sent} afterwards="Starting the check…" />
      <button type="submit" aria-disabled={sent !== undefined} className="button button-primary">
        Check the files
      </button>
    </form>
  );
}
