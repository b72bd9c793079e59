"use client";
import { count } from "#base/text";
import { KEEP, TARGETS, TRAIT_TARGET } from "#catalogues/datasets/import/mapping";
import type { Preview } from "#catalogues/datasets/import/start-import";
import { Banner } from "#components/banner";
import { fieldId } from "#components/form/text-field";
import type { KeptTexts } from "../../_components/form/draft";

type Table = Preview["tables"][number];

const KINDS = {
  occurrence: "occurrences",
  event: "sampling events",
  taxon: "taxa",
  measurement: "measurements",
  media: "media files",
  trait: "traits",
  other: "",
};

export const targetName = (heading: string) => `column:${heading}`;

export const describeTable = ({ file, rows, kind, mapped }: Table) =>
  `${file}: ${count(rows, "row")}${KINDS[kind] ? ` of ${KINDS[kind]}` : mapped ? "" : ", for which a dataset has no place"}`;

function Target({
  form,
  heading,
  proposed,
  traits,
}: {
  form: KeptTexts;
  heading: string;
  proposed: string;
  traits: string[];
}) {
  const name = targetName(heading);
  return (
    <select
      id={fieldId(name)}
      aria-label={`Import ${heading} as`}
      value={form.values[name] ?? proposed}
      onChange={({ target }) => form.set(name, target.value)}
      className="input text-sm"
    >
      <option value={KEEP}>Keep as another column</option>
      <optgroup label="A field">
        {Object.entries(TARGETS).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </optgroup>
      <optgroup label="Measurements of a trait">
        {[...new Set([heading, ...traits])].map((trait) => (
          <option key={trait} value={TRAIT_TARGET + trait}>
            {traits.includes(trait) ? `Trait: ${trait}` : "A new trait of this name"}
          </option>
        ))}
      </optgroup>
    </select>
  );
}

function Columns({ table, form, traits }: { table: Table; form: KeptTexts; traits: string[] }) {
  const columns = table.mapped
    ? table.columns
    : table.columns.filter(({ examples }) => examples.length > 0);
  return (
    <ul aria-label={`The columns of ${table.file}`} className="divide-y divide-line text-sm">
      {columns.map(({ heading, target, examples }) => (
        <li key={heading} className="grid items-center gap-x-6 gap-y-1.5 py-3 sm:grid-cols-2">
          <p className="min-w-0 wrap-anywhere">
            <strong className="block font-medium">{heading}</strong>
            <span className="text-muted">{examples.join(" · ") || "Empty"}</span>
          </p>
          {table.mapped && (
            <Target form={form} heading={heading} proposed={target} traits={traits} />
          )}
        </li>
      ))}
    </ul>
  );
}

export function ColumnsStep({
  preview: { tables },
  ...rest
}: {
  preview: Preview;
  form: KeptTexts;
  traits: string[];
}) {
  if (tables.length === 0)
    return (
      <Banner title="This is BibTeX">Its entries will become the dataset's references.</Banner>
    );
  return (
    <>
      <p className="text-muted">
        {tables.some(({ mapped }) => mapped)
          ? "We have proposed what each column is. Change what is wrong."
          : "The archive says what its columns are."}{" "}
        Columns with no field are kept, and exported again.
      </p>
      {tables.map((table) =>
        table.mapped ? (
          <section key={table.file} className="space-y-2">
            <h2 className="font-sans text-base">{describeTable(table)}</h2>
            <Columns table={table} {...rest} />
          </section>
        ) : (
          <details key={table.file}>
            <summary className="link mb-2 w-fit py-1">{describeTable(table)}</summary>
            <Columns table={table} {...rest} />
          </details>
        ),
      )}
    </>
  );
}
