"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { signedOut } from "#base/errors";
import { focusControl } from "./field-frame";

export interface Mistake {
  /** The id of the control that it is about. */
  target?: string;
  message: string;
  /** Leads to the control, when that takes more than moving the focus. */
  go?(): void;
}

const PREFIX = "Error: ";

/** Takes the focus whenever it is given a new list, and flags the error in the page's title. */
export function ErrorSummary({
  mistakes,
  children,
}: {
  mistakes: Mistake[];
  children?: ReactNode;
}) {
  const summary = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (mistakes.length === 0) return;
    summary.current?.focus();
    document.title = PREFIX + document.title.replace(PREFIX, "");
    return () => {
      document.title = document.title.replace(PREFIX, "");
    };
  }, [mistakes]);
  if (mistakes.length === 0) return null;
  return (
    <div
      ref={summary}
      role="alert"
      tabIndex={-1}
      className="space-y-2 rounded-xl border-2 border-danger bg-surface p-4"
    >
      <p className="font-semibold">There is a problem</p>
      <ul className="space-y-1 text-sm font-medium text-danger">
        {mistakes.map(({ target, message, go }) => (
          <li key={`${target} ${message}`}>
            {target ? (
              <a
                href={`#${target}`}
                className="inline-block py-0.5 underline underline-offset-2"
                onClick={(event) => {
                  event.preventDefault();
                  if (go) go();
                  else focusControl(target);
                }}
              >
                {message}
              </a>
            ) : (
              message
            )}
          </li>
        ))}
      </ul>
      {mistakes.some(({ message }) => message === signedOut().message) && (
        <a href="/sign-in" target="_blank" rel="noopener" className="button button-small">
          Sign in, in a new tab
        </a>
      )}
      {children}
    </div>
  );
}
