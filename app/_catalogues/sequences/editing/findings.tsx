import { CircleAlert, TriangleAlert } from "lucide-react";
import { unique } from "#base/collections";

export function SeverityIcon({ severity }: { severity: "error" | "warning" }) {
  const [Icon, colour] =
    severity === "error" ? [CircleAlert, "text-danger"] : [TriangleAlert, "text-warn"];
  return (
    <Icon
      role="img"
      aria-hidden={false}
      aria-label={severity === "error" ? "Error" : "Warning"}
      className={`mt-0.5 size-4 shrink-0 ${colour}`}
    />
  );
}

/** What a pipeline said of an entry. */
export function Findings({ errors, warnings }: Record<"errors" | "warnings", string[]>) {
  const lines = (severity: "error" | "warning", messages: string[]) =>
    unique(messages).map((message) => (
      <li key={message} className="flex gap-2">
        <SeverityIcon severity={severity} />
        <span className="min-w-0 wrap-anywhere">{message}</span>
      </li>
    ));
  if (errors.length + warnings.length === 0) return null;
  return (
    <ul className="space-y-1 text-sm">
      {lines("error", errors)}
      {lines("warning", warnings)}
    </ul>
  );
}
