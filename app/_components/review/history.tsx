import { getContext } from "#app/_server/pages";
import { count } from "#base/text";
import { changeableFields, type HistoryEntry } from "#core/records/history";
import { formatMoment } from "#core/types/display";
import { stateOf } from "#core/types/workflow";
import { actionTitle, actorTitle, transitionNamed } from "#features/curation/action-titles";
import type { Review } from "#features/curation/review";
import { ActionForm, Input } from "../form/action-form";
import { Panel } from "../headings";
import { commentAction } from "./actions";
import { Changes } from "./changes";

/** Comments, and the reasons given with decisions. */
export async function Thread({
  review: { type, history, commentable },
  uuid,
}: {
  review: Review;
  uuid: string;
}) {
  const { caller } = await getContext();
  const said = history.filter(
    (entry) => entry.note && (entry.action === "comment" || transitionNamed(type, entry.action)),
  );
  return (
    <Panel
      title="Comments"
      intro="Between those who work on the record and its curators. Each is also sent by mail."
    >
      {said.length > 0 && (
        <ol className="space-y-3">
          {said.map((entry) => (
            <li
              key={entry.id}
              className={`space-y-1 rounded-lg p-3 text-sm ${entry.actor.startsWith("admin:") ? "bg-info-wash" : "bg-sunken"}`}
            >
              <p className="text-xs text-muted">
                <span className="font-semibold text-ink">{actorTitle(entry)}</span>
                <br />
                {formatMoment(entry.at)}
              </p>
              <p className="whitespace-pre-line">
                {entry.action !== "comment" && <strong>{actionTitle(type, entry.action)}: </strong>}
                {entry.note}
              </p>
            </li>
          ))}
        </ol>
      )}
      {commentable && (
        <ActionForm
          key={uuid}
          keep={[caller.user?.uuid, "Comment", uuid]}
          action={commentAction}
          submit="Send"
          secondary
          hidden={{ uuid }}
        >
          <Input name="comment" type="textarea" label="Write a comment" />
        </ActionForm>
      )}
    </Panel>
  );
}

function Entry({ entry, review: { type, labels } }: { entry: HistoryEntry; review: Review }) {
  const moved = entry.action === "edit" && entry.to_status && entry.to_status !== entry.from_status;
  return (
    <li className="relative space-y-0.5 pb-5 pl-5 text-sm before:absolute before:top-1.5 before:-left-[5px] before:size-[9px] before:rounded-full before:bg-edge last:pb-0">
      <p className="font-medium">
        {actionTitle(type, entry.action)}
        {entry.note && !transitionNamed(type, entry.action) && `: ${entry.note}`}
        {moved &&
          `, and so ${stateOf(type.workflow, entry.to_status ?? "").label.toLowerCase()} again`}
      </p>
      <p className="text-muted">
        {actorTitle(entry)} · {formatMoment(entry.at)}
        {type.versioning !== "live" && ` · version ${entry.version}`}
      </p>
      {entry.changes.length > 0 && (
        <details>
          <summary className="link w-fit py-1">{count(entry.changes.length, "change")}</summary>
          <Changes fields={changeableFields(type)} changes={entry.changes} labels={labels} />
        </details>
      )}
    </li>
  );
}

export function History({ review }: { review: Review }) {
  const entries = review.history.filter(({ action }) => action !== "comment").toReversed();
  return (
    <Panel title="History">
      <ol className="ml-1 border-l border-line">
        {entries.map((entry) => (
          <Entry key={entry.id} entry={entry} review={review} />
        ))}
      </ol>
    </Panel>
  );
}
