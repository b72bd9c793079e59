import { useEffect, useRef } from "react";
import { draftKey, emptyDraft, loadDraft, removeDraft, saveDraft } from "./draft";

/** Whose form it is, of what kind, and about what. */
export type Keep = [user: string | undefined, kind: string, subject: string];

/** Keeps what is typed into a form's text areas, and inputs marked `data-kept`, in the browser, until the form is reset. */
export function useKeptInputs(keep?: Keep) {
  const form = useRef<HTMLFormElement>(null);
  const key = keep && draftKey(...keep);
  useEffect(() => {
    if (!key || !form.current) return;
    const areas = [
      ...form.current.querySelectorAll<HTMLTextAreaElement | HTMLInputElement>(
        "textarea, [data-kept]",
      ),
    ];
    const draft = loadDraft(key) ?? emptyDraft();
    for (const area of areas)
      if (area.name in draft.changes) area.value = String(draft.changes[area.name]);
    const save = () =>
      saveDraft(key, {
        ...draft,
        changes: Object.fromEntries(areas.map(({ name, value }) => [name, value])),
      });
    const listening = new AbortController();
    form.current.addEventListener("input", save, listening);
    form.current.addEventListener("reset", () => removeDraft(key), listening);
    return () => listening.abort();
  }, [key]);
  return form;
}
