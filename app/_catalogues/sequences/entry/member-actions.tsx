"use client";

// What a member of an entry's group can do from its page.
import { useRouter } from "next/navigation";
import { useState } from "react";
import { draftKey, useKeptTexts } from "#app/_components/form/draft";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { RadioField, TextField } from "#components/form/text-field";
import { EntryEditor } from "../editing/entry-editor";
import { FormDialog } from "../editing/form-dialog";
import { callProtocol } from "../editing/protocol";

interface Entry {
  accession: string;
  user: string;
}

interface Props extends Entry {
  organism: OrganismForm;
  /** The newest one that holds data, which a revision starts from. */
  version: number;
  revoked: boolean;
}

function Revocation({
  organism,
  accession,
  user,
  onDone,
  onClose,
}: Props & { onDone(): void; onClose(): void }) {
  const form = useKeptTexts(draftKey(user, "Revocation", accession), {});
  return (
    <FormDialog
      title={`Revoke ${accession}?`}
      submit="Prepare the revocation"
      send={() =>
        callProtocol("POST", `/${organism.key}/revoke`, {
          accessions: [accession],
          versionComment: form.values.reason,
        })
      }
      onClose={onClose}
      onDone={() => {
        form.forget();
        onDone();
      }}
    >
      <p>
        The entry leaves searches and downloads once you release the revocation. Its pages stay,
        with a notice.
      </p>
      <TextField form={form} name="reason" label="Reason" hint="It will be public." optional />
    </FormDialog>
  );
}

export function VersionActions(props: Props) {
  const router = useRouter();
  const [open, setOpen] = useState<"revise" | "revoke">();
  const handlers = {
    onClose: () => setOpen(undefined),
    onDone: () => router.push(sequenceUrls.review({ organism: props.organism.key })),
  };
  return (
    <>
      <button type="button" className="button" onClick={() => setOpen("revise")}>
        Revise
      </button>
      {!props.revoked && (
        <button type="button" className="button" onClick={() => setOpen("revoke")}>
          Revoke
        </button>
      )}
      {open === "revise" && <EntryEditor {...props} {...handlers} revising />}
      {open === "revoke" && <Revocation {...props} {...handlers} />}
    </>
  );
}

interface TermsProps extends Entry {
  range: { min: string; max: string };
}

function TermsDialog({ accession, user, range, onClose }: TermsProps & { onClose(): void }) {
  const form = useKeptTexts(draftKey(user, "Terms", accession), {
    type: "OPEN",
    restrictedUntil: range.max,
  });
  return (
    <FormDialog
      title="Loosen the terms"
      submit="Change the terms"
      send={() =>
        callProtocol("PUT", "/data-use-terms", {
          accessions: [accession],
          newDataUseTerms: form.values,
        })
      }
      onClose={onClose}
      onDone={form.forget}
    >
      <RadioField
        form={form}
        name="type"
        label="New terms"
        hint="They cover every version, and cannot be tightened again."
        options={[
          ["OPEN", "Open from now on"],
          ["RESTRICTED", "Restricted until an earlier date"],
        ]}
      />
      {form.values.type === "RESTRICTED" && (
        <TextField
          form={form}
          name="restrictedUntil"
          kind="date"
          range={range}
          label="Restricted until"
        />
      )}
    </FormDialog>
  );
}

export function LoosenTerms(props: TermsProps) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" className="button button-small" onClick={() => setOpen(true)}>
        Loosen the terms
      </button>
      {open && <TermsDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
