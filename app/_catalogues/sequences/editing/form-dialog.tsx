"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { Dialog } from "#components/dialog";
import { ErrorSummary, type Mistake } from "#components/form/error-summary";
import type { Reply } from "./protocol";

interface Props {
  title: string;
  submit: string;
  send(): Promise<Reply>;
  onDone?(): void;
  onClose(): void;
  children: ReactNode;
}

/** Stays open, with all that was typed, until the server has accepted it. */
export function FormDialog({ title, submit, send, onDone, onClose, children }: Props) {
  const router = useRouter();
  const [mistakes, setMistakes] = useState<Mistake[]>([]);
  const [busy, setBusy] = useState(false);

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    const { problem } = await send();
    setBusy(false);
    if (problem) return setMistakes([{ message: problem.message }]);
    onClose();
    router.refresh();
    onDone?.();
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form noValidate onSubmit={onSubmit} className="space-y-5">
        <ErrorSummary mistakes={mistakes} />
        {children}
        <div className="sticky -bottom-6 -mb-6 flex flex-wrap gap-3 border-t border-line bg-surface py-4">
          <button type="submit" aria-disabled={busy} className="button button-primary">
            {busy ? "Working…" : submit}
          </button>
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </form>
    </Dialog>
  );
}
