"use client";

import type { KeptTexts } from "#app/_components/form/draft";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { DropZone } from "#components/form/drop-zone";
import { fieldId, RadioField, TextField, TickField } from "#components/form/text-field";
import { MetadataFields, SequenceFields } from "../editing/entry-fields";
import type { Texts } from "../editing/typed-entry";
import { type Files, isTyped, NEW_GROUP, type Setup } from "./answers";

interface Props {
  setup: Setup;
  form: KeptTexts;
  errors: Texts;
}

export function WhoseQuestions({ setup, form, errors }: Props) {
  const groups = setup.groups.map(({ id, name }): [string, string] => [id, name]);
  return (
    <>
      <TextField
        form={form}
        name="organism"
        label="Organism"
        error={errors.organism}
        options={setup.organisms.map(({ key, displayName }) => [key, displayName])}
      />
      <TextField
        form={form}
        name="group"
        label="Group"
        hint="Sequences belong to a group, and any of its members can look after them."
        error={errors.group}
        options={setup.revising ? groups : [...groups, [NEW_GROUP, "A new group"]]}
      />
      {form.values.group === NEW_GROUP && (
        <div className="space-y-5 border-l-2 border-line pl-4">
          <TextField
            form={form}
            name="groupName"
            label="Name of the new group"
            error={errors.groupName}
          />
          <TextField form={form} name="institution" label="Institution" optional />
          <TextField
            form={form}
            name="contactEmail"
            kind="email"
            label="Contact email"
            hint="Only those signed in can see it."
            optional
          />
        </div>
      )}
    </>
  );
}

interface DataProps extends Props {
  organism: OrganismForm;
  files: Files;
  onFiles(files: Files): void;
}

function HeadStart({ setup, form, organism: { key: organism } }: DataProps) {
  const template = (format: string, label: string) => (
    <a href={sequenceUrls.download("template", { organism, format })} className="link">
      {label}
    </a>
  );
  return setup.revising ? (
    <p>
      <a
        href={sequenceUrls.download("submitted.zip", { organism, group: form.values.group ?? "" })}
        className="link"
      >
        Download what your group submitted
      </a>
      . Unpack it, keep the rows and records that you want to revise, edit them, and bring them back
      here.
    </p>
  ) : (
    <p>
      Start from a template: {template("xlsx", "Excel, with a guide to the columns")}, or{" "}
      {template("tsv", "TSV")}.
    </p>
  );
}

function FileQuestions(props: DataProps) {
  const { setup, organism, errors, files, onFiles } = props;
  const zone = (name: keyof Files) => ({
    id: fieldId(name),
    file: files[name],
    error: errors[name],
    onChange: (file: File) => onFiles({ ...files, [name]: file }),
  });
  const matching =
    organism.segments.length > 1
      ? "One record for each segment, listed in the table's fastaIds column."
      : "Each header starts with the id of its row.";
  return (
    <>
      <HeadStart {...props} />
      <DropZone
        {...zone("metadataFile")}
        label="Metadata table"
        hint="Excel, TSV or CSV, with one row for each sample."
      />
      {organism.segments.length > 0 && (
        <DropZone
          {...zone("sequenceFile")}
          label="FASTA file"
          optional={setup.revising}
          hint={
            setup.revising
              ? "Without one, the sequences stay as they are."
              : `${matching} It may be compressed.`
          }
        />
      )}
    </>
  );
}

export function DataQuestions(props: DataProps) {
  const { setup, form, errors, organism } = props;
  return (
    <>
      {!setup.revising && (
        <RadioField
          form={form}
          name="way"
          label="How would you like to give them?"
          options={[
            ["files", "Upload a table and a FASTA file"],
            ["one", "Type in one sequence"],
          ]}
        />
      )}
      {isTyped(form) ? (
        <>
          <TextField
            form={form}
            name="id"
            label="Your id for the sample"
            hint="No spaces."
            error={errors.id}
          />
          <MetadataFields organism={organism} form={form} errors={errors} />
          <TextField
            form={form}
            name="biosample"
            label="Biosample"
            hint="Its accession, if the sample is in this registry."
            optional
          />
          <SequenceFields organism={organism} form={form} errors={errors} />
        </>
      ) : (
        <FileQuestions {...props} />
      )}
    </>
  );
}

export function ReleaseQuestions({ setup, form, errors }: Props) {
  return (
    <>
      {!setup.revising && (
        <RadioField
          form={form}
          name="terms"
          label="Terms of use"
          options={[
            ["OPEN", "Open", "Anyone may use the data. This cannot be taken back."],
            [
              "RESTRICTED",
              "Restricted, for up to a year",
              "Anyone can see the data, but should ask your group before publishing on it.",
            ],
          ]}
        />
      )}
      {!setup.revising && form.values.terms === "RESTRICTED" && (
        <div className="border-l-2 border-line pl-4">
          <TextField
            form={form}
            name="restrictedUntil"
            kind="date"
            range={setup.restriction}
            label="Restricted until"
            hint="You can bring this date forward later, but not put it back."
            error={errors.restrictedUntil}
          />
        </div>
      )}
      <TickField
        form={form}
        name="releaseDirectly"
        label="Release directly"
        hint="Each entry becomes public as soon as it passes the checks, even with warnings. Otherwise it waits for you to release it."
      />
    </>
  );
}
