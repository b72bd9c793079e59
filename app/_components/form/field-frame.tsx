import { Lock } from "lucide-react";
import type { ReactNode } from "react";

export interface Framing {
  id: string;
  label: string;
  hint?: string;
  optional?: boolean;
  /** Says who will not see the answer. */
  privacy?: string;
  error?: string;
}

/** What ties a control to its hint and its error. */
export function describedBy({ id, hint, error }: Framing) {
  const ids = [hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(" ");
  return { id, "aria-describedby": ids || undefined, "aria-invalid": error ? true : undefined };
}

export function focusControl(id: string): void {
  const control = document.getElementById(id);
  const input = control?.matches("input, textarea, select")
    ? control
    : control?.querySelector<HTMLElement>("input, textarea, select, button");
  control?.closest("[data-field]")?.scrollIntoView({ block: "center" });
  input?.focus({ preventScroll: true });
}

function Title({ label, optional }: Framing) {
  return (
    <>
      {label}
      {optional && <span className="font-normal text-muted"> (optional)</span>}
    </>
  );
}

function Help({ id, hint, privacy, error }: Framing) {
  return (
    <>
      {(hint || privacy) && (
        <p id={`${id}-hint`} className="text-sm text-muted">
          {hint}{" "}
          {privacy && (
            <span className="whitespace-nowrap">
              <Lock aria-hidden className="mr-1 inline size-3.5 align-[-2px]" />
              {privacy}
            </span>
          )}
        </p>
      )}
      {error && (
        <p id={`${id}-error`} className="text-sm font-medium whitespace-pre-line text-danger">
          <span className="sr-only">Error: </span>
          {error}
        </p>
      )}
    </>
  );
}

type Props = Framing & { children: ReactNode };

export function FieldFrame({ children, ...framing }: Props) {
  return (
    <div data-field className="space-y-1.5">
      <label id={`${framing.id}-label`} htmlFor={framing.id} className="block font-medium">
        <Title {...framing} />
      </label>
      <Help {...framing} />
      {children}
    </div>
  );
}

/** For several controls that answer one question. */
export function GroupFrame({ children, ...framing }: Props) {
  return (
    <fieldset
      data-field
      id={framing.id}
      aria-describedby={describedBy(framing)["aria-describedby"]}
      className="min-w-0 space-y-1.5"
    >
      <legend className="font-medium">
        <Title {...framing} />
      </legend>
      <Help {...framing} />
      {children}
    </fieldset>
  );
}

/** For a single tick box, which comes before its label. */
export function TickFrame({ children, ...framing }: Props) {
  return (
    <div data-field className="flex gap-3">
      {children}
      <div className="space-y-0.5">
        <label htmlFor={framing.id} className="block cursor-pointer font-medium">
          {framing.label}
        </label>
        <Help {...framing} />
      </div>
    </div>
  );
}
