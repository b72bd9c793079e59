"use client";
import { useRouter } from "next/navigation";
import { type SubmitEvent, useMemo, useState } from "react";
import type { Outcome } from "#app/_server/forms";
import { MODEL, modelShape, revisionFields } from "#catalogues/models/model-shape";
import { ErrorSummary } from "#components/form/error-summary";
import { FileField } from "#components/form/file-field";
import { fieldId, TextField, TickField } from "#components/form/text-field";
import { KeptNote } from "#components/wizard/step-frame";
import type { StoredFile } from "#core/types/values";
import { callAction } from "../../_components/form/call-action";
import { draftKey, useKeptTexts } from "../../_components/form/draft";
import { reviseAction } from "./actions";

const CONFIRM = "confirm_unrelated";

export function ReviseForm({ uuid, user }: { uuid: string; user: string }) {
  const router = useRouter();
  const form = useKeptTexts(draftKey(user, "Revision", uuid), {});
  const [refusal, setRefusal] = useState<Outcome["refusal"]>();
  const [busy, setBusy] = useState(false);
  const file: StoredFile | null = form.values.file ? JSON.parse(form.values.file) : null;
  const problems = useMemo(
    // The name of the API's field means nothing here.
    () =>
      refusal?.problems.map(({ field, message }) => ({
        field,
        message: message.replace(` (${CONFIRM})`, ""),
      })) ?? [],
    [refusal],
  );
  const mistakes = useMemo(
    () =>
      refusal && problems.length === 0
        ? [refusal]
        : problems.map(({ field, message }) => ({ message, target: fieldId(field) })),
    [refusal, problems],
  );
  const errorOf = (name: string) => problems.find(({ field }) => field === name)?.message;

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    const data = new FormData();
    for (const [name, value] of Object.entries({ ...form.values, uuid, file: file?.href ?? "" }))
      data.set(name, value);
    const outcome = await callAction(() => reviseAction(data));
    setRefusal(outcome.refusal);
    if (!outcome.path) return setBusy(false);
    form.forget();
    router.push(outcome.path);
  }

  return (
    <>
      <ErrorSummary mistakes={mistakes} />
      <form noValidate onSubmit={onSubmit} className="card space-y-7 p-5 sm:p-8">
        <FileField
          framing={{
            id: fieldId("file"),
            label: "Model file",
            hint: modelShape.fields.file?.hint,
            error: errorOf("file"),
          }}
          type={MODEL}
          path="file"
          value={file}
          setBusy={setBusy}
          onChange={(value) => {
            form.set("file", value ? JSON.stringify(value) : "");
            form.set(CONFIRM, "");
          }}
        />
        <TextField
          form={form}
          name="comment"
          kind="prose"
          label="What has changed"
          hint={revisionFields.comment.hint}
          error={errorOf("comment")}
        />
        <TickField
          form={form}
          name="minor"
          label="This is a minor revision"
          hint={revisionFields.minor.hint}
        />
        {(errorOf(CONFIRM) || form.values[CONFIRM]) && (
          <TickField
            form={form}
            name={CONFIRM}
            label="It is meant as a revision of this model"
            error={errorOf(CONFIRM)}
          />
        )}
        <button type="submit" aria-disabled={busy} className="button button-primary">
          Upload the revision
        </button>
      </form>
      <KeptNote kept={form.kept} />
    </>
  );
}
