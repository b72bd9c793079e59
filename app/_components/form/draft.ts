// The browser's copy of unfinished answers.

import { useEffect, useRef, useState } from "react";
import type { Properties } from "#base/json";
import { DAY_MS } from "#base/text";
import type { Labels } from "#core/types/display";
import type { Note } from "#features/forms/prefill";

const KEPT_MS = 7 * DAY_MS;
const PREFIX = "accessio:draft:";

export interface Draft {
  /** Sent with the submission, so that sending it twice makes one record. */
  token: string;
  /** Only what differs from the form's starting values, so that it can be laid over newer ones. */
  changes: Properties;
  labels: Labels;
  notes: Note[];
  savedAt?: number;
}

/** A draft is its writer's, so the next person at this browser is not shown it. */
export const draftKey = (user: string | undefined, type: string, item = "new") =>
  `${PREFIX}${type}:${item}@${user ?? ""}`;

export function emptyDraft(): Draft {
  // `randomUUID` is missing on plain HTTP.
  const token = [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
  return { token, changes: {}, labels: {}, notes: [] };
}

function readStored(key: string): Draft | undefined {
  const draft: Draft | null = JSON.parse(localStorage.getItem(key) ?? "null");
  if (draft?.savedAt && Date.now() - draft.savedAt < KEPT_MS) return draft;
  localStorage.removeItem(key);
  return undefined;
}

/** Storage can be full or switched off, and the form must work regardless. */
function safely<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** What someone typed before they signed in becomes theirs. */
function takeOver(key: string): Draft | undefined {
  const unsigned = key.replace(/@[^@]*$/, "@");
  const draft = readStored(unsigned);
  if (draft && saveDraft(key, draft)) removeDraft(unsigned);
  return draft;
}

/** Also clears away the drafts that have expired. */
export function loadDraft(key: string): Draft | undefined {
  for (const other of safely(() => Object.keys(localStorage)) ?? [])
    if (other.startsWith(PREFIX)) safely(() => readStored(other));
  return safely(() => readStored(key) ?? takeOver(key));
}

export const removeDraft = (key: string) => safely(() => localStorage.removeItem(key));

/** For a visitor's key: whether someone who was signed in has left this form unfinished. */
export const hasSignedDraft = (key: string) =>
  (safely(() => Object.keys(localStorage)) ?? []).some(
    (other) => other !== key && other.startsWith(key),
  );

/** False if the browser would not keep it. */
export function saveDraft(key: string, draft: Draft): boolean {
  const saved = safely(() => {
    if (Object.keys(draft.changes).length === 0) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify({ ...draft, savedAt: Date.now() }));
    return true;
  });
  return saved ?? false;
}

/** Saves the answers as they are typed, until `forget` is called. `kept` is false if the browser refuses. */
export function useKeptDraft(
  key: string,
  { token }: Draft,
  answers: { changes: Properties; learnt: Labels; notes: Note[] },
) {
  const [kept, setKept] = useState(true);
  const forgotten = useRef(false);
  useEffect(() => {
    if (!forgotten.current)
      setKept(
        saveDraft(key, {
          token,
          changes: answers.changes,
          labels: answers.learnt,
          notes: answers.notes,
        }),
      );
  });
  function forget() {
    forgotten.current = true;
    removeDraft(key);
  }
  return { kept, forget };
}

type Texts = Record<string, string>;

/** For a form of plain texts that is only ever shown in the browser. `forced` overrides the draft. */
export function useKeptTexts(key: string, start: Texts, forced: Texts = {}) {
  const [draft] = useState(() => loadDraft(key) ?? emptyDraft());
  const [changes, setChanges] = useState({ ...(draft.changes as Texts), ...forced });
  return {
    ...useKeptDraft(key, draft, { changes, learnt: {}, notes: [] }),
    values: { ...start, ...changes },
    restored: draft.savedAt !== undefined && Object.keys(changes).length > 0,
    reset: () => setChanges({}),
    set: (name: string, text: string) => setChanges((known) => ({ ...known, [name]: text })),
  };
}

export type KeptTexts = ReturnType<typeof useKeptTexts>;
