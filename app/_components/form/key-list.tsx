import type { FormAction } from "#app/_server/forms";
import { formatDay, formatMoment } from "#core/types/display";
import { ActionForm } from "./action-form";

interface Key {
  id: string;
  label: string;
  /** What else tells it from the others. */
  detail: string;
  is_active: boolean;
  created_at: Date;
  last_used_at: Date | null;
}

interface Props {
  keys: Key[];
  /** Without it, the keys are only listed. */
  revoke?: FormAction;
  hidden?: Record<string, string>;
}

export function KeyList({ keys, revoke, hidden }: Props) {
  if (keys.length === 0) return null;
  return (
    <ul className="divide-y divide-line text-sm">
      {keys.map((key) => (
        <li key={key.id} className="flex items-start justify-between gap-3 py-3 first:pt-0">
          <div className="min-w-0">
            <p className="font-medium">{key.label}</p>
            <p className="text-muted">
              {key.detail} · made {formatDay(key.created_at)}
            </p>
            <p className="text-muted">
              {key.last_used_at ? `Last used ${formatMoment(key.last_used_at)}` : "Never used"}
            </p>
          </div>
          {!key.is_active && <span className="chip">Revoked</span>}
          {key.is_active && revoke && (
            <ActionForm
              action={revoke}
              submit="Revoke"
              submitDetail={key.label}
              compact
              confirm={`Revoke “${key.label}”? It stops working at once, for good.`}
              hidden={{ ...hidden, id: key.id }}
            />
          )}
        </li>
      ))}
    </ul>
  );
}
