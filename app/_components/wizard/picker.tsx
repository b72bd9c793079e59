"use client";

import { useCombobox } from "downshift";
import { X } from "lucide-react";
import { useEffect, useState } from "react";
import { asTexts } from "#base/json";
import { inSentence } from "#base/text";
import { display, type Option } from "#core/types/display";
import { describedBy, FieldFrame, focusControl } from "../form/field-frame";
import { useFetched } from "../form/use-fetched";
import type { ControlProps } from "./controls";
import { useFormAnswers } from "./use-answers";

const TYPING_PAUSE_MS = 120;

function Chosen({ field, value, onChange, framing }: ControlProps) {
  const { labels } = useFormAnswers();
  const chosen = asTexts(value);
  if (chosen.length === 0) return null;
  const remove = (gone: string) => {
    onChange(field.many ? chosen.filter((each) => each !== gone) : null);
    focusControl(framing.id);
  };
  return (
    <ul aria-label={`Chosen for ${field.label}`} className="flex flex-wrap gap-2">
      {chosen.map((each) => {
        const label = display(field, each, labels)[0]?.label;
        return (
          <li key={each} className="chip bg-accent-wash pr-0.5 text-sm font-medium">
            {label}
            <button
              type="button"
              aria-label={`Remove ${label}`}
              onClick={() => remove(each)}
              className="grid size-7 place-items-center rounded hover:bg-surface"
            >
              <X aria-hidden className="size-4" />
            </button>
          </li>
        );
      })}
    </ul>
  );
}

/** Searches links or terms as you type. Arrow keys move, Enter chooses and Escape closes. */
export function Picker(props: ControlProps) {
  const { field, path, value, onChange, framing } = props;
  const { shape, setup, learn, create } = useFormAnswers();
  const [text, setText] = useState("");
  const [isOpen, setOpen] = useState(false);
  const [enterWaits, setEnterWaits] = useState(false);
  const chosen = asTexts(value);
  const address = `/api/options?${new URLSearchParams({ type: shape.name, field: path, q: text })}`;
  const found = useFetched<{ options?: Option[] }>(isOpen ? address : undefined, TYPING_PAUSE_MS);
  const matches = (found.reply?.options ?? []).filter((option) => !chosen.includes(option.value));
  const creations = (setup.creatable[field.linkTo ?? ""] ?? []).map(({ name, title }) => ({
    value: name,
    label: `+ Create a new ${inSentence(title)}`,
    creates: name,
  }));
  const items: (Option & { creates?: string })[] = [
    ...matches,
    ...(found.loading && matches.length === 0 ? [] : creations),
  ];

  function choose(option: Option) {
    learn([option]);
    onChange(field.many ? [...chosen, option.value] : option.value);
  }

  // Enter, pressed before the list for the text had arrived, takes its first match.
  useEffect(() => {
    if (!enterWaits || found.loading) return;
    setEnterWaits(false);
    if (!matches[0]) return;
    choose(matches[0]);
    setText("");
    setOpen(false);
  });

  const { getInputProps, getMenuProps, getItemProps, highlightedIndex } = useCombobox({
    items,
    isOpen,
    inputValue: text,
    selectedItem: null,
    inputId: framing.id,
    labelId: `${framing.id}-label`,
    defaultHighlightedIndex: 0,
    itemToString: (option) => option?.label ?? "",
    onIsOpenChange: (change) => setOpen(change.isOpen),
    // Leaving the field chooses nothing; nor does Enter, while the list is for earlier text.
    stateReducer(state, { type, changes }) {
      const { InputBlur, InputKeyDownEnter } = useCombobox.stateChangeTypes;
      if (type === InputKeyDownEnter && found.loading) return state;
      return type === InputBlur ? { ...changes, selectedItem: null } : changes;
    },
    onSelectedItemChange({ selectedItem }) {
      if (!selectedItem) return;
      if (selectedItem.creates) create(selectedItem.creates, choose);
      else choose(selectedItem);
      setText("");
    },
  });

  const emptyMessage = found.loading
    ? "Searching…"
    : !found.reply?.options
      ? "The list could not be fetched. Type to try again."
      : "Nothing matches.";
  return (
    <FieldFrame {...framing}>
      <Chosen {...props} />
      <div className="relative">
        <input
          {...getInputProps({
            onChange(event) {
              setText((event.target as HTMLInputElement).value);
              // Downshift reports this a render later, which is too late for a quick Enter.
              setOpen(true);
              setEnterWaits(false);
            },
            // Enter belongs to the list here, and must not send the form.
            onKeyDown(event) {
              if (event.key !== "Enter") return;
              event.preventDefault();
              setEnterWaits(isOpen && found.loading && text !== "");
            },
          })}
          {...describedBy(framing)}
          placeholder={
            chosen.length === 0
              ? "Type to search"
              : field.many
                ? "Type to add another"
                : "Type to choose another"
          }
          className="input"
        />
        <div
          className={`card absolute z-10 mt-1 w-full overflow-hidden shadow-lg ${isOpen ? "" : "hidden"}`}
        >
          <ul
            {...getMenuProps()}
            aria-busy={found.loading}
            className={`max-h-72 overflow-y-auto p-1 ${items.length > 0 ? "" : "hidden"}`}
          >
            {isOpen &&
              items.map((item, index) => (
                <li
                  key={item.value}
                  {...getItemProps({ item, index })}
                  className={`cursor-pointer rounded-lg px-3 py-2 text-sm ${index === highlightedIndex ? "bg-accent-wash" : ""}`}
                >
                  <span className={`block font-medium ${item.creates ? "text-accent" : ""}`}>
                    {item.label}
                  </span>{" "}
                  {item.detail && <span className="line-clamp-2 text-muted">{item.detail}</span>}
                </li>
              ))}
          </ul>
          {isOpen && items.length === 0 && (
            <p role="status" className="px-4 py-3 text-sm text-muted">
              {emptyMessage}
            </p>
          )}
        </div>
      </div>
      {text.trim() && !isOpen && (
        <p role="status" className="text-sm font-medium text-warn">
          This text is not an answer until you choose a match from the list.
        </p>
      )}
    </FieldFrame>
  );
}
