import type { State } from "#core/types/workflow";

const TONES = {
  plain: "text-ink before:bg-accent",
  attention: "text-warn before:bg-warn",
  progress: "text-info before:bg-info",
  refused: "text-danger before:bg-danger",
  muted: "text-muted before:bg-edge",
};

/** A dot and a word, so that a status does not look like a button. */
export function StateBadge({ state }: { state: Pick<State, "label" | "tone"> }) {
  return (
    <span
      className={`inline-flex items-center gap-1.5 text-sm font-medium whitespace-nowrap before:size-2 before:rounded-full ${TONES[state.tone ?? "plain"]}`}
    >
      {state.label}
    </span>
  );
}

export function Accession({ children }: { children: string | null }) {
  return (
    children && (
      <span className="font-mono text-[0.8125rem] font-normal tracking-wide whitespace-nowrap text-muted">
        {children}
      </span>
    )
  );
}
