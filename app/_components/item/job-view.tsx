import Link from "next/link";
import { getCaller } from "#app/_server/caller";
import type { ItemPage } from "#core/frames/item-page";
import { tagOf } from "#core/store/versions";
import { formatMoment } from "#core/types/display";
import { asObjects, asText, asTexts, type JsonObject } from "#core/types/json";
import { urls } from "#core/urls";
import { availableTransitions, buttonOf } from "#core/workflow/actions";
import { AutoRefresh } from "../auto-refresh";
import { StateBadge } from "../badges";
import { Banner } from "../banner";
import { PageHeading } from "../headings";
import { ProgressBar } from "../progress-bar";
import { DecisionButtons } from "../review/decision-buttons";
import { TableFrame, TableHead } from "../table-frame";

const MOST_SHOWN = 500;

function Problems({ problems, path }: { problems: JsonObject[]; path: string }) {
  const oneFile = problems.every(({ file }) => file === problems[0]?.file);
  return (
    <>
      <TableFrame caption="Problems">
        <TableHead titles={[...(oneFile ? [] : ["File"]), "Row", "Column", "Problem"]} />
        <tbody>
          {problems.slice(0, MOST_SHOWN).map(({ file, row, column, message }) => (
            <tr key={[file, row, column, message].join()}>
              {!oneFile && <td>{asText(file)}</td>}
              <td className="w-16 text-right tabular-nums">{asText(row)}</td>
              <td className="font-mono text-[0.8125rem]">{asText(column)}</td>
              <td className="min-w-56">{asText(message)}</td>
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

export async function JobView({ page: { type, version, frame, state, path } }: { page: ItemPage }) {
  const running = version.status === "submitted" || version.status === "processing";
  const [done, total] = [Number(frame.done), Number(frame.total)];
  const problems = asObjects(frame.problems);
  const lines = asTexts(frame.log);
  const actions = availableTransitions(type, await getCaller(), version).map(buttonOf);
  const progress = frame.stage
    ? `${frame.stage}: ${done.toLocaleString("en")} of ${total.toLocaleString("en")}`
    : "Starting…";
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
        <Link href={urls.collection(type)} prefetch={false} className="button">
          All my jobs
        </Link>
      </PageHeading>
      {running && (
        <div className="card p-5">
          <AutoRefresh />
          <ProgressBar label={progress} done={done} total={frame.stage ? total : 0} />
        </div>
      )}
      <div aria-live="polite">
        {!running && lines.length > 0 && (
          <Banner tone={version.status === "failed" ? "error" : "success"}>
            {lines.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </Banner>
        )}
      </div>
      <DecisionButtons
        key={version.status}
        subjects={[{ uuid: version.uuid, title: version.title, tag: tagOf(version), actions }]}
      />
      {!running && problems.length > 0 && <Problems problems={problems} path={path} />}
      {version.status === "failed" && (
        <Link href={asText(frame.started_from)} className="button button-primary">
          Upload a corrected file
        </Link>
      )}
    </div>
  );
}
