import { getContext } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { unique } from "#base/collections";
import { urls } from "#base/urls";
import type { ItemPage } from "#core/frames/item-page";
import { tagOf } from "#core/records/versions";
import { formatMoment } from "#core/types/display";
import { availableTransitions, buttonOf } from "#core/types/transitions";
import type { Version } from "#core/types/version";
import { causesOf } from "#features/imports/causes";
import { importJob } from "#features/imports/import-job";
import { isMendable } from "#features/imports/mend-import";
import type { Preview } from "#features/imports/preview";
import type { Finding } from "#features/imports/records";
import { AutoRefresh } from "../auto-refresh";
import { StateBadge } from "../badges";
import { Banner } from "../banner";
import { ActionForm } from "../form/action-form";
import type { Keep } from "../form/use-kept-inputs";
import { PageHeading, Panel } from "../headings";
import { Doubts, WouldStore } from "../imports/import-preview";
import { MendForm } from "../imports/mend-form";
import { Link } from "../link";
import { ProgressBar } from "../progress-bar";
import { DecisionButtons } from "../review/decision-buttons";
import { TableFrame, TableHead } from "../table-frame";
import { removeJobAction } from "./actions";

const MOST_SHOWN = 500;

function Problems({ problems, path }: { problems: Finding[]; path: string }) {
  const oneFile = problems.every(({ file }) => file === problems[0]?.file);
  return (
    <>
      <TableFrame caption="Problems">
        <TableHead titles={[...(oneFile ? [] : ["File"]), "Row", "Column", "Problem"]} />
        <tbody>
          {problems.slice(0, MOST_SHOWN).map(({ file, row, column, message }) => (
            <tr key={[file, row, column, message].join()}>
              {!oneFile && <td>{file}</td>}
              <td className="w-16 text-right tabular-nums">{row}</td>
              <td className="font-mono text-[0.8125rem]">{column}</td>
              <td className="min-w-44">{message}</td>
            </tr>
          ))}
        </tbody>
      </TableFrame>
      {problems.length > MOST_SHOWN && (
        <p className="text-sm">
          These are the first {MOST_SHOWN}.{" "}
          <a href={`${path}?format=json`} className="link">
            The job's JSON
          </a>{" "}
          has the rest.
        </p>
      )}
    </>
  );
}

export const isRunning = ({ status }: Version) => status === "submitted" || status === "processing";

export function JobProgress({
  stage,
  done,
  total,
}: {
  stage: string;
  done: number;
  total: number;
}) {
  const label = stage
    ? `${stage}: ${done.toLocaleString("en")} of ${total.toLocaleString("en")}`
    : "Starting…";
  return <ProgressBar label={label} done={done} total={stage ? total : 0} />;
}

export async function JobControls({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const type = site.types.get(version.type);
  const { uuid, title } = version;
  const actions = availableTransitions(type, caller, version).map(buttonOf);
  return (
    <div className="flex flex-wrap items-center gap-2">
      <DecisionButtons
        key={version.status}
        secondary={version.status !== "checked"}
        subjects={[{ uuid, title, tag: tagOf(version), actions }]}
      />
      {!isRunning(version) && !version.deleted && (
        <ActionForm
          action={removeJobAction}
          submit="Remove this job"
          submitDetail={title}
          confirm="Remove this job, and any file that it made? Imported records stay."
          hidden={{ uuid }}
          compact
          secondary
        />
      )}
    </div>
  );
}

function Log({ lines }: { lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <Panel title="Log">
      <ul className="space-y-1.5 text-sm wrap-anywhere">
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </Panel>
  );
}

async function Mending({
  version,
  problems,
  preview,
}: {
  version: Version;
  problems: Finding[];
  preview?: Preview;
}) {
  const { caller } = await getContext();
  const spots = [
    ...problems,
    ...(preview?.changes ?? []),
    ...(preview?.tables.flatMap(({ rows }) => rows) ?? []),
  ];
  const files = unique(spots.map(({ file }) => file));
  const keep: Keep = [caller.user?.uuid, "mends", `${version.uuid} ${tagOf(version)}`];
  return (
    <>
      {preview && <Doubts preview={preview} named={files.length > 1} />}
      {files.length > 0 && (
        <MendForm
          key={tagOf(version)}
          uuid={version.uuid}
          causes={causesOf(problems)}
          files={files}
          keep={keep}
        />
      )}
      {preview && <WouldStore preview={preview} />}
    </>
  );
}

export function JobView({
  page: { type, version, frame, state, path },
}: {
  page: ItemPage<"Job">;
}) {
  const running = isRunning(version);
  const { problems = [], log: lines = [], stage = "", done = 0, total = 0 } = frame;
  const [failed, back] = [version.status === "failed", frame.started_from ?? "/"];
  // What a check found is read before the button that goes ahead.
  const deciding = version.status === "checked";
  const mendable = isMendable(getSite(), version);
  const isImport = version.properties.kind === importJob.name;
  const preview = frame.preview;
  const doubted = problems.length > 0 || Boolean(preview?.doubtCount);
  const log = <Log lines={running ? lines : lines.slice(1)} />;
  return (
    <div className="mx-auto max-w-4xl space-y-6">
      <PageHeading
        title={version.title}
        intro={
          <>
            <StateBadge state={state} />{" "}
            <span className="ml-2 text-sm">Started {formatMoment(version.created_at)}</span>
          </>
        }
      >
        <Link href={urls.collection(type)} className="button">
          All my jobs
        </Link>
      </PageHeading>
      {running && (
        <div className="card p-5">
          <AutoRefresh />
          <JobProgress stage={stage} done={done} total={total} />
        </div>
      )}
      <div aria-live="polite">
        {!running && lines[0] && (
          <Banner tone={failed ? "error" : doubted ? "warning" : "success"}>
            <p>{lines[0]}</p>
          </Banner>
        )}
      </div>
      {deciding && log}
      <div className="flex flex-wrap items-center gap-2">
        {frame.result && (
          <a
            href={`${path}@@download`}
            className={problems.length > 0 ? "button" : "button button-primary"}
          >
            {problems.length > 0 ? "Download the bad rows" : `Download ${frame.result}`}
          </a>
        )}
        {version.status === "success" && frame.leads_to && (
          <Link
            href={isImport ? `/search/?import_job=${version.uuid}` : frame.leads_to}
            className="button"
          >
            See the records
          </Link>
        )}
        {failed && (
          <Link
            href={back}
            className={mendable && problems.length > 0 ? "button" : "button button-primary"}
          >
            {problems.length > 0 ? "Back to the import" : "Go back"}
          </Link>
        )}
        <JobControls version={version} />
      </div>
      {mendable && <Mending version={version} problems={problems} preview={preview} />}
      {!running && !mendable && problems.length > 0 && <Problems problems={problems} path={path} />}
      {!deciding && log}
    </div>
  );
}
