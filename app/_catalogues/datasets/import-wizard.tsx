"use client";
import { useRouter } from "next/navigation";
import { type SubmitEvent, useState } from "react";
import { asObjects, asText } from "#base/json";
import { count } from "#base/text";
import { KEEP, TRAIT_TARGET } from "#catalogues/datasets/import/mapping";
import type { Preview } from "#catalogues/datasets/import/start-import";
import { DropZone } from "#components/form/drop-zone";
import { ErrorSummary, type Mistake } from "#components/form/error-summary";
import { fieldId, RadioField } from "#components/form/text-field";
import type { Sent } from "#components/progress-bar";
import { UploadProgress } from "#components/progress-bar";
import { Fact } from "#components/values";
import { KeptNote, StepButtons, StepFrame } from "#components/wizard/step-frame";
import { draftKey, type KeptTexts, useKeptTexts } from "../../_components/form/draft";
import { upload } from "../../_components/form/upload";
import { REVIEW, useSteps } from "../../_components/wizard/use-steps";
import { ColumnsStep, describeTable, targetName } from "./import-steps";

const FILE = { id: "file", title: "Choose a file", fields: [] };
const COLUMNS = { id: "columns", title: "Its columns", fields: [] };

const MODES: [value: string, label: string, detail: string][] = [
  ["all", "Import nothing", "All of the file goes in, or none of it."],
  [
    "skip",
    "Skip those rows",
    "The good rows go in. You can download the others, repair them and import them later.",
  ],
];

const mappingOf = ({ tables }: Preview, { values }: KeptTexts) =>
  Object.fromEntries(
    tables
      .filter(({ mapped }) => mapped)
      .flatMap(({ columns }) =>
        columns.map(({ heading, target }) => [heading, values[targetName(heading)] ?? target]),
      ),
  );

function Review({ preview, form }: { preview: Preview; form: KeptTexts }) {
  const targets = Object.values(mappingOf(preview, form));
  const [kept, traits] = [
    targets.filter((target) => target === KEEP),
    targets.filter((target) => target.startsWith(TRAIT_TARGET)),
  ];
  return (
    <>
      <dl>
        <Fact label="File">
          {preview.tables.length > 0
            ? preview.tables.map((table) => <p key={table.file}>{describeTable(table)}</p>)
            : preview.name}
        </Fact>
        {targets.length > 0 && (
          <Fact label="Columns">
            {count(targets.length - kept.length - traits.length, "field")},{" "}
            {count(traits.length, "trait")}, and {kept.length} kept as they are
          </Fact>
        )}
      </dl>
      <RadioField form={form} name="mode" label="If some rows have problems" options={MODES} />
      <p className="text-sm text-muted">
        Every row is checked first. Nothing is stored until you have seen the result and gone ahead.
      </p>
    </>
  );
}

interface Props {
  dataset: { uuid: string; path: string; title: string };
  user: string;
  /** The names in tables of the traits that exist. */
  traits: string[];
  limit: string;
}

/** The answers stay in the browser after the check, so that they are there to come back to if it fails. */
export function ImportWizard({ dataset, user, traits, limit }: Props) {
  const router = useRouter();
  const form = useKeptTexts(draftKey(user, "DatasetImport", dataset.uuid), { mode: "all" });
  const steps = useSteps([FILE, COLUMNS], FILE);
  const [mistakes, setMistakes] = useState<Mistake[]>([]);
  const [sent, setSent] = useState<Sent>();
  const preview: Preview | undefined = form.values.preview
    ? JSON.parse(form.values.preview)
    : undefined;
  const step = preview ? steps.step : FILE;

  async function post(view: string, parts: Record<string, string | File>) {
    const data = new FormData();
    for (const [name, part] of Object.entries(parts)) data.set(name, part);
    setSent({ done: 0, total: 0 });
    const reply = await upload(`${dataset.path}@@${view}`, data, (done, total) =>
      setSent({ done, total }),
    );
    setMistakes(
      reply.description
        ? [
            {
              message: asText(reply.description),
              target: step === FILE ? fieldId("file") : undefined,
            },
          ]
        : [],
    );
    if (reply.description || view === "preview") setSent(undefined);
    return reply.description ? undefined : reply;
  }

  async function choose(file: File) {
    const reply = await post("preview", { file });
    form.set("preview", reply ? JSON.stringify(reply) : "");
  }

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (sent) return;
    if (!preview)
      return setMistakes([{ message: "Choose a file to import", target: fieldId("file") }]);
    if (step !== REVIEW) return steps.go(steps.next);
    const mapping = JSON.stringify(mappingOf(preview, form));
    const reply = await post("import", {
      upload: preview.upload,
      mapping,
      skip_bad_rows: String(form.values.mode === "skip"),
      check_only: "true",
    });
    if (reply) router.push(asText(asObjects(reply["@graph"])[0]?.["@id"]));
  }

  return (
    <StepFrame
      steps={preview ? steps : { ...steps, step, index: 0 }}
      heading={`Import into ${dataset.title}`}
      onArrive={() => setMistakes([])}
    >
      <div className="mb-6 empty:hidden">
        <ErrorSummary mistakes={mistakes} />
      </div>
      <form noValidate onSubmit={onSubmit} className="card space-y-6 p-5 sm:p-8">
        {step === FILE && (
          <DropZone
            id={fieldId("file")}
            label="File"
            hint={`CSV, TSV, Excel, a Darwin Core Archive or BibTeX, up to ${limit}.`}
            error={mistakes[0]?.message}
            file={preview}
            onChange={choose}
          />
        )}
        {preview && step.id === COLUMNS.id && (
          <ColumnsStep preview={preview} form={form} traits={traits} />
        )}
        {preview && step === REVIEW && <Review preview={preview} form={form} />}
        <UploadProgress sent={sent} afterwards="Reading the file…" />
        <StepButtons
          steps={{ ...steps, step }}
          waiting={sent !== undefined}
          final="Check every row"
        />
      </form>
      <KeptNote kept={form.kept} />
    </StepFrame>
  );
}
