"use client";

import { useId, useState } from "react";
import type { Option } from "#core/types/display";
import { Input } from "../form/action-form";
import { useFetched } from "../form/use-fetched";

const TYPING_PAUSE_MS = 250;

/** Takes any name of a record, and suggests those that match. */
export function RecordInput({ label, hint, name }: Record<"label" | "hint" | "name", string>) {
  const [text, setText] = useState("");
  const list = useId();
  const address = `/api/options?${new URLSearchParams({ q: text })}`;
  const { reply } = useFetched<{ options?: Option[] }>(
    text.trim() ? address : undefined,
    TYPING_PAUSE_MS,
  );
  return (
    <>
      <Input name={name} label={label} hint={hint} list={list} onType={setText} />
      <datalist id={list}>
        {reply?.options?.map(({ value, href, label: title }) => (
          <option key={value} value={href}>
            {title}
          </option>
        ))}
      </datalist>
    </>
  );
}
