import { count } from "#base/text";
import { Banner } from "#components/banner";
import { ActionForm } from "#components/form/action-form";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import { readRefusals } from "#features/mail/outbox";
import { sendRefusedAction } from "./actions";

export async function RefusedMail({ site, caller }: { site: Site; caller: Caller }) {
  const refusals = await readRefusals(site, caller);
  if (!refusals) return null;
  const { total, recipient, error } = refusals;
  return (
    <div className="mb-6">
      <Banner
        tone="warning"
        title={`The mail server refused ${count(total, "message")} in the last week`}
      >
        <p className="wrap-anywhere">
          The latest was to {recipient}: “{error}”
        </p>
        <p>Refused mail is not tried again until you ask. Mend the cause first.</p>
        <ActionForm action={sendRefusedAction} submit="Send refused mail again" compact />
      </Banner>
    </div>
  );
}
