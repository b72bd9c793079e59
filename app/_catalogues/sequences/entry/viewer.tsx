"use client";

import { useId, useMemo, useState } from "react";
import { count } from "#base/text";

const BLOCK = 10;
/** So many letters are on the page at once, however long the sequence is. */
const WINDOW = 840;

const COLOURS: Record<string, string> = {
  A: "text-accent",
  C: "text-info",
  G: "text-warn",
  T: "text-danger",
};

const figure = (amount: number) => amount.toLocaleString("en");

function positionsOf(letters: string, motif: string): number[] {
  const found: number[] = [];
  for (
    let at = motif ? letters.indexOf(motif) : -1;
    at >= 0;
    at = letters.indexOf(motif, at + motif.length)
  )
    found.push(at);
  return found;
}

/** A number is a position; anything else is letters to find. */
function useSearch(letters: string, text: string) {
  return useMemo(() => {
    const motif = text.replace(/[\s,]/g, "").toUpperCase();
    if (!/^\d+$/.test(motif)) return { hits: positionsOf(letters, motif), width: motif.length };
    const position = Number(motif);
    return { hits: position >= 1 && position <= letters.length ? [position - 1] : [], width: 1 };
  }, [letters, text]);
}

function Blocks({
  letters,
  start,
  marked,
}: {
  letters: string;
  start: number;
  marked(at: number): boolean;
}) {
  const starts = Array.from(
    { length: Math.ceil(Math.min(WINDOW, letters.length - start) / BLOCK) },
    (_, index) => start + index * BLOCK,
  );
  return (
    <div className="flex flex-wrap gap-x-3 gap-y-1 font-mono text-sm">
      {starts.map((first) => (
        <span
          key={first}
          data-position={figure(first + 1)}
          className="before:block before:text-[0.625rem] before:text-muted before:content-[attr(data-position)]"
        >
          {[...letters.slice(first, first + BLOCK)].map((letter, offset) => {
            const Tag = marked(first + offset) ? "mark" : "span";
            return (
              <Tag
                // biome-ignore lint/suspicious/noArrayIndexKey: a letter's place is its identity
                key={offset}
                className={Tag === "mark" ? "bg-ink text-surface" : COLOURS[letter]}
              >
                {letter}
              </Tag>
            );
          })}
        </span>
      ))}
    </div>
  );
}

export function SequenceViewer({ name, letters }: { name: string; letters: string }) {
  const id = useId();
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState(0);
  const [paged, setPaged] = useState<number>();
  const { hits, width } = useSearch(letters, text);
  const hit = hits[chosen % hits.length];
  const start = paged ?? Math.floor((hit ?? 0) / WINDOW) * WINDOW;
  const end = Math.min(start + WINDOW, letters.length);
  const near = hits.filter((at) => at + width > start && at < end);
  const show = (index: number) => {
    setChosen(index);
    setPaged(undefined);
  };
  return (
    <div className="space-y-4">
      <form
        className="flex flex-wrap items-end gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          show(chosen + 1);
        }}
      >
        <div className="w-64 max-w-full space-y-1">
          <label htmlFor={id} className="text-sm font-medium">
            Find letters or a position<span className="sr-only"> in {name}</span>
          </label>
          <input
            id={id}
            className="input font-mono"
            value={text}
            autoComplete="off"
            spellCheck={false}
            onChange={({ target }) => {
              setText(target.value);
              show(0);
            }}
          />
        </div>
        {hits.length > 1 && (
          <button type="submit" className="button">
            Next match
          </button>
        )}
        <p role="status" className="py-2.5 text-sm text-muted">
          {text.trim() &&
            (hit === undefined
              ? "Not found"
              : `${count(hits.length, "match", "matches")}; this one at ${figure(hit + 1)}`)}
        </p>
      </form>
      <Blocks
        letters={letters}
        start={start}
        marked={(at) => near.some((first) => at >= first && at < first + width)}
      />
      {letters.length > WINDOW && (
        <div className="flex flex-wrap items-center gap-3 text-sm">
          <p className="grow text-muted">
            {figure(start + 1)} to {figure(end)} of {figure(letters.length)}
          </p>
          <button
            type="button"
            className="button button-small"
            disabled={start === 0}
            onClick={() => setPaged(start - WINDOW)}
          >
            Earlier
          </button>
          <button
            type="button"
            className="button button-small"
            disabled={end === letters.length}
            onClick={() => setPaged(end)}
          >
            Later
          </button>
        </div>
      )}
    </div>
  );
}
