"use client";

import { type SubmitEvent, useId, useState, useTransition } from "react";
import { count } from "#base/text";
import { type Cause, type Mistake, rowsInWords } from "#features/imports/causes";
import type { Mends } from "#features/imports/mends";
import { Banner } from "../banner";
import { callAction } from "../form/call-action";
import { type Keep, useKeptInputs } from "../form/use-kept-inputs";
import { mendAction } from "./actions";

const MOST_CAUSES = 40;
const MOST_MISTAKES = 25;

/** Up to this many rows with one mistake can each be given a value of their own. */
const MOST_SINGLY = 40;

const isHeading = ({ column }: Cause, { value, message }: Mistake) =>
  column !== undefined && value === undefined && message.startsWith("There is no field");

function mendsIn(data: FormData, causes: Cause[]): Mends {
  const mends: Mends = { cells: [], columns: [], leave_out: [] };
  for (const [place, cause] of causes.entries())
    for (const [index, mistake] of cause.mistakes.entries()) {
      const [name, { file, column = "" }] = [`${place}.${index}`, cause];
      const [typed, left] = [data.get(name), data.has(`${name}.out`)];
      if (isHeading(cause, mistake)) {
        if (left || (typeof typed === "string" && typed !== column))
          mends.columns.push({ file, column, to: left ? "" : String(typed).trim() });
        continue;
      }
      for (const row of mistake.rows) {
        const value = data.get(`${name}.${row}`) || typed;
        if (left) mends.leave_out.push({ file, row });
        else if (typeof value === "string" && value !== mistake.value)
          mends.cells.push({ file, row, column, value });
      }
    }
  return mends;
}

function MistakeLine({ name, cause, mistake }: { name: string; cause: Cause; mistake: Mistake }) {
  const id = useId();
  const { value, message, rows } = mistake;
  const heading = isHeading(cause, mistake);
  const where = heading ? "the heading" : rowsInWords(rows);
  return (
    <li className="space-y-2 py-3">
      <p id={id} className="wrap-anywhere">
        {message}
      </p>
      <div className="flex flex-wrap items-end gap-x-5 gap-y-2 text-sm">
        {(heading || value !== undefined) && (
          <label className="min-w-0 flex-1 basis-56 space-y-1">
            <span className="block font-medium">
              {cause.column} in {where}
            </span>
            <input
              name={name}
              data-kept
              defaultValue={heading ? cause.column : value}
              aria-describedby={id}
              className="input"
            />
          </label>
        )}
        {rows.length > 0 && (
          <label className="flex min-h-10 items-center gap-2">
            <input type="checkbox" name={`${name}.out`} className="tick" />
            Leave out {heading ? "this column" : where}
          </label>
        )}
      </div>
      {value !== undefined && rows.length > 1 && rows.length <= MOST_SINGLY && (
        <details className="text-sm">
          <summary className="link w-fit py-1">Give each row its own value</summary>
          <div className="grid gap-3 pt-2 sm:grid-cols-3">
            {rows.map((row) => (
              <label key={row} className="space-y-1">
                <span className="block">Row {row}</span>
                <input data-kept name={`${name}.${row}`} className="input" />
              </label>
            ))}
          </div>
        </details>
      )}
    </li>
  );
}

/** Any one cell, such as one that a finding points to. */
function AnyCell({ files }: { files: string[] }) {
  return (
    <details className="card p-5 text-sm">
      <summary className="link w-fit">Change any cell</summary>
      <div className="grid gap-3 pt-3 sm:grid-cols-2">
        <label className="space-y-1">
          <span className="block font-medium">File</span>
          <select name="file" className="input">
            {files.map((file) => (
              <option key={file}>{file}</option>
            ))}
          </select>
        </label>
        {Object.entries({ rows: "Rows, like 4, 7", column: "Column", value: "New value" }).map(
          ([name, label]) => (
            <label key={name} className="space-y-1">
              <span className="block font-medium">{label}</span>
              <input data-kept name={name} className="input" />
            </label>
          ),
        )}
      </div>
    </details>
  );
}

function anyCellIn(data: FormData): Mends["cells"] {
  const [file = "", rows = "", column = "", value = ""] = ["file", "rows", "column", "value"].map(
    (name) => String(data.get(name) ?? "").trim(),
  );
  return column
    ? rows
        .split(/[\s,;]/)
        .filter(Boolean)
        .map((row) => ({ file, row: Number(row), column, value }))
    : [];
}

interface Props {
  uuid: string;
  causes: Cause[];
  files: string[];
  keep: Keep;
}

export function MendForm({ uuid, causes: all, files, keep }: Props) {
  const [refusal, setRefusal] = useState<string>();
  const [pending, startTransition] = useTransition();
  const ref = useKeptInputs(keep);
  const causes = all.slice(0, MOST_CAUSES).map((cause) => ({
    ...cause,
    mistakes: cause.mistakes.slice(0, MOST_MISTAKES),
    more: cause.mistakes.length - MOST_MISTAKES,
  }));

  function onSubmit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    const mends = mendsIn(data, causes);
    const single = anyCellIn(data);
    if (single.some(({ row }) => !Number.isInteger(row) || row < 1))
      return setRefusal("Give the rows as numbers, like 4, 7.");
    mends.cells.push(...single);
    if (!pending)
      startTransition(async () =>
        setRefusal((await callAction(() => mendAction(uuid, mends))).refusal?.message),
      );
  }

  return (
    <form ref={ref} onSubmit={onSubmit} className="space-y-4">
      {causes.map((cause, place) => (
        <section
          key={[cause.file, cause.column, cause.mistakes[0]?.message].join()}
          className="card px-5 pt-4 pb-1"
        >
          <h2 className="text-base">
            {cause.column ?? "The file"}: {count(cause.total, "problem")}
          </h2>
          {files.length > 1 && <p className="text-sm text-muted">{cause.file}</p>}
          <ul className="divide-y divide-line">
            {cause.mistakes.map((mistake, index) => (
              <MistakeLine
                key={`${mistake.value} ${mistake.message}`}
                name={`${place}.${index}`}
                cause={cause}
                mistake={mistake}
              />
            ))}
            {cause.more > 0 && (
              <li className="py-3 text-sm text-muted">
                And {count(cause.more, "more value")}, which the next check will show.
              </li>
            )}
          </ul>
        </section>
      ))}
      {all.length > MOST_CAUSES && (
        <p className="text-sm">
          The next check will show {count(all.length - MOST_CAUSES, "more cause")}.
        </p>
      )}
      <AnyCell files={files} />
      {refusal && (
        <Banner tone="error" role="alert">
          <p>{refusal}</p>
        </Banner>
      )}
      <button
        type="submit"
        aria-disabled={pending}
        className={causes.length > 0 ? "button button-primary" : "button"}
      >
        Check again with these changes
      </button>
    </form>
  );
}
