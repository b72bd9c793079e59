import { getSignedIn, offsetIn } from "#app/_server/pages";
import { pathOf } from "#core/records/versions";
import { formatMoment } from "#core/types/display";
import { stateOf } from "#core/types/workflow";
import { JOBS_PAGE, listOwnJobs } from "#features/jobs/results";
import { AutoRefresh } from "../auto-refresh";
import { StateBadge } from "../badges";
import { Empty, PageHeading } from "../headings";
import { Link } from "../link";
import { Pager } from "../pager";
import { isRunning, JobControls, JobProgress } from "./job-view";

export async function JobList({ parameters }: { parameters: URLSearchParams }) {
  const { site, caller } = await getSignedIn();
  const from = offsetIn(parameters);
  const { jobs, total } = await listOwnJobs(site, caller, from);
  return (
    <div className="mx-auto max-w-4xl">
      <PageHeading
        title="My jobs"
        intro="Imports and exports run in the background. You can leave, and come back here."
      />
      {jobs.some(({ version }) => isRunning(version)) && <AutoRefresh />}
      {total === 0 && (
        <Empty title="No jobs yet">
          <Link href="/import" className="link">
            Import records
          </Link>
          , or import into a dataset from its page.
        </Empty>
      )}
      <ul className="space-y-3">
        {jobs.map(({ version, log, ...progress }) => (
          <li key={version.id} className="card space-y-3 p-5 text-sm">
            <p className="flex flex-wrap items-baseline gap-x-3">
              <Link
                href={pathOf(site, version)}
                className="link text-base font-medium wrap-anywhere"
              >
                {version.title}
              </Link>
              <StateBadge state={stateOf(site.types.get(version.type).workflow, version.status)} />
              <span className="text-muted">{formatMoment(version.created_at)}</span>
            </p>
            {isRunning(version) ? <JobProgress {...progress} /> : log[0] && <p>{log[0]}</p>}
            <JobControls version={version} />
          </li>
        ))}
      </ul>
      <Pager path="/jobs/" parameters={parameters} from={from} size={JOBS_PAGE} total={total} />
    </div>
  );
}
