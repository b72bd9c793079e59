import { getAdministrator } from "#app/_server/pages";
import { capitalised, count } from "#base/text";
import { ActionForm } from "#components/form/action-form";
import { Empty, PageHeading, Panel } from "#components/headings";
import { LabelLink } from "#components/values";
import { formatMoment } from "#core/types/display";
import { listFailures } from "#features/administration/failed-jobs";
import { retryAction } from "../actions";

export const metadata = { title: "Failed jobs" };

export default async function Page() {
  const { site, caller } = await getAdministrator();
  const { tasks, jobs } = await listFailures(site, caller);
  return (
    <div className="space-y-6">
      <PageHeading title="Failed jobs" />
      {tasks.length + jobs.length === 0 && <Empty title="Nothing has failed" />}
      {tasks.length > 0 && (
        <Panel
          title="The site's own work"
          intro="It is tried again by itself, with growing pauses."
        >
          <ul className="divide-y divide-line text-sm">
            {tasks.map(({ id, task, error, attempts, next_try }) => (
              <li key={id} className="flex flex-wrap items-center justify-between gap-3 py-3">
                <div className="min-w-0 space-y-1">
                  <p className="font-medium">{capitalised(task.replaceAll("-", " "))}</p>
                  <p className="text-danger">{error}</p>
                  <p className="text-muted">
                    {count(attempts, "attempt")}.{" "}
                    {next_try ? `The next is at ${formatMoment(next_try)}.` : "It has given up."}
                  </p>
                </div>
                <ActionForm action={retryAction} submit="Try again now" hidden={{ id }} compact />
              </li>
            ))}
          </ul>
        </Panel>
      )}
      {jobs.length > 0 && (
        <Panel
          title="Imports and exports"
          intro="Whoever started one sees the same reason, and can try again."
        >
          <ul className="divide-y divide-line text-sm">
            {jobs.map((job) => (
              <li key={job["@id"]} className="space-y-1 py-3">
                <LabelLink label={job.title} href={job["@id"]} />
                <p className="text-muted">
                  {formatMoment(job.failed_at)}. {job.reason}
                </p>
              </li>
            ))}
          </ul>
        </Panel>
      )}
    </div>
  );
}
