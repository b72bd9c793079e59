"use client";

import { useEffect, useMemo, useState } from "react";
import { draftKey, useKeptTexts } from "#app/_components/form/draft";
import type { Annotation } from "#catalogues/sequences/entries/data";
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { Banner } from "#components/banner";
import { Dialog } from "#components/dialog";
import { MetadataFields, SequenceFields } from "./entry-fields";
import { FormDialog } from "./form-dialog";
import { callProtocol, type Reply, sendFiles } from "./protocol";
import {
  type EntryData,
  metadataName,
  sequenceFault,
  type Texts,
  toEntryData,
  toFastaText,
  toFiles,
  toTexts,
} from "./typed-entry";

interface Props {
  organism: OrganismForm;
  accession: string;
  version: number;
  user: string;
  /** A released entry is revised, as a new version; any other is changed in place. */
  revising?: boolean;
  onDone(): void;
  onClose(): void;
}

type Editable = {
  submissionId: string;
  submittedData: EntryData;
  processedData: { sequenceNameToFastaId: Texts };
  errors: Annotation[];
  warnings: Annotation[];
};

/** Each message goes beside the text that it is about. Those about none are under "". */
function messagesByText({ errors, warnings, submittedData, processedData }: Editable): Texts {
  const ids = Object.keys(submittedData.unalignedNucleotideSequences);
  const messages: Texts = {};
  for (const {
    message,
    unprocessedFields: [about],
  } of [...errors, ...warnings]) {
    const place = ids.indexOf(processedData.sequenceNameToFastaId[about?.name ?? ""] ?? "");
    const name =
      about?.type === "Metadata" && about.name in submittedData.metadata
        ? metadataName(about.name)
        : place >= 0
          ? `letters:${place}`
          : "";
    messages[name] = [messages[name], message].filter(Boolean).join("\n");
  }
  return messages;
}

function Editor({
  organism,
  accession,
  version,
  user,
  revising,
  entry,
  onDone,
  onClose,
}: Props & { entry: Editable }) {
  const form = useKeptTexts(
    draftKey(user, "Sequence", `${accession}.${version}`),
    toTexts(entry.submittedData),
  );
  const errors = revising ? {} : messagesByText(entry);
  const fasta = useMemo(
    () => encodeURIComponent(toFastaText(entry.submittedData.unalignedNucleotideSequences)),
    [entry],
  );
  async function send() {
    const problem = sequenceFault(organism, form.values);
    if (problem) return { problem };
    const data = toEntryData(organism, form.values, entry.submissionId);
    return revising
      ? sendFiles(`/${organism.key}/revise`, toFiles(data, { accession, id: entry.submissionId }))
      : callProtocol("POST", `/${organism.key}/submit-edited-data`, { accession, version, data });
  }
  return (
    <FormDialog
      title={`${revising ? "Revise" : "Edit"} ${entry.submissionId}`}
      submit={revising ? "Submit the revision" : "Save and check again"}
      send={send}
      onClose={onClose}
      onDone={() => {
        form.forget();
        onDone();
      }}
    >
      {form.restored && (
        <Banner>
          <p>
            Your earlier changes are here, and have not been saved.{" "}
            <button type="button" className="link" onClick={form.reset}>
              Discard them
            </button>
          </p>
        </Banner>
      )}
      {errors[""] && (
        <Banner tone="error">
          <p className="whitespace-pre-line">{errors[""]}</p>
        </Banner>
      )}
      <MetadataFields organism={organism} form={form} errors={errors} />
      <SequenceFields organism={organism} form={form} errors={errors} />
      {fasta && (
        <a
          download={`${accession}.fasta`}
          href={`data:text/plain,${fasta}`}
          className="link block w-fit text-sm"
        >
          Download as FASTA, to edit elsewhere
        </a>
      )}
    </FormDialog>
  );
}

export function EntryEditor(props: Props) {
  const { organism, accession, version, onClose } = props;
  const [reply, setReply] = useState<Reply<Editable>>();
  useEffect(() => {
    callProtocol<Editable>("GET", `/${organism.key}/get-data-to-edit/${accession}/${version}`).then(
      setReply,
    );
  }, [organism.key, accession, version]);
  if (reply?.body) return <Editor {...props} entry={reply.body} />;
  return (
    reply && (
      <Dialog title={`${accession} cannot be opened`} onClose={onClose}>
        <p>{reply.problem?.message}</p>
        <button type="button" className="button" onClick={onClose}>
          Close
        </button>
      </Dialog>
    )
  );
}
