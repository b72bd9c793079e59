import { count } from "#base/text";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { type HoldUps, readHoldUps } from "#catalogues/sequences/processing/progress";
import { Panel } from "#components/headings";
import { Link } from "#components/link";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";

const MOST_SHOWN = 20;

const entries = (amount: number) => count(amount, "entry", "entries");

const isBehind = ({ builtInVersion, currentVersion }: HoldUps) =>
  builtInVersion !== null && builtInVersion < currentVersion;

function SwitchOver({ switchOver, currentVersion, builtInVersion }: HoldUps) {
  if (!switchOver) return null;
  const { version, withErrors, notYetProcessed, entries: failing } = switchOver;
  return (
    <>
      <p>
        Version {version} has not taken over from version {currentVersion}.
        {notYetProcessed > 0 && ` It has yet to process ${entries(notYetProcessed)}.`}
        {withErrors > 0 && ` It finds errors in ${entries(withErrors)} that had none.`}
      </p>
      {withErrors > 0 && (
        <p className="text-muted">
          New uploads are processed meanwhile, and older entries stay as they are.{" "}
          {builtInVersion
            ? "To finish the switch-over, change the settings so that these entries pass."
            : "To finish the switch-over, run a higher version that passes these entries."}
        </p>
      )}
      <ul className="divide-y divide-line empty:hidden">
        {failing.map((entry) => (
          <li key={entry["@id"]} className="gap-4 py-2 sm:flex">
            <p className="shrink-0 sm:w-56">
              <Link href={entry["@id"]} className="link font-medium">
                {entry.accession}.{entry.version}
              </Link>{" "}
              <span className="text-muted">{entry.released ? "released" : "not released"}</span>
            </p>
            <p className="min-w-0 whitespace-pre-line wrap-anywhere">{entry.errors.join("\n")}</p>
          </li>
        ))}
      </ul>
      {withErrors > failing.length && (
        <p className="text-muted">
          These are the first {failing.length}. Scripts can read them all at{" "}
          <code className="wrap-anywhere">{sequenceUrls.protocol("/admin/pipeline-hold-ups")}</code>
          .
        </p>
      )}
    </>
  );
}

function Pipeline(state: HoldUps) {
  const { displayName, currentVersion, builtInVersion, unprocessed, lastRefusal } = state;
  return (
    <section className="space-y-2 text-sm">
      <h3 className="text-base font-medium">{displayName}</h3>
      {unprocessed > 0 && (
        <p>
          Waiting for{" "}
          {builtInVersion
            ? "the worker"
            : `an external pipeline of version ${currentVersion} or higher`}
          : {entries(unprocessed)}.
        </p>
      )}
      {lastRefusal && (
        <p className="text-danger wrap-anywhere">The pipeline was refused. {lastRefusal}</p>
      )}
      {isBehind(state) && (
        <p>
          The settings name version {builtInVersion}, but version {currentVersion} has taken over.
          New uploads are processed with today's settings. To have older entries processed again,
          set pipelineVersion to {currentVersion + 1}.
        </p>
      )}
      <SwitchOver {...state} />
    </section>
  );
}

/** Nothing while every pipeline is idle and up to date. */
export async function PipelinePanel({ site, caller }: { site: Site; caller: Caller }) {
  const states = (await readHoldUps(site, caller, 0, MOST_SHOWN)).filter(
    (state) => state.switchOver || state.unprocessed > 0 || isBehind(state),
  );
  if (states.length === 0) return null;
  return (
    <Panel title="Sequence pipelines">
      <div className="space-y-6">
        {states.map((state) => (
          <Pipeline key={state.organism} {...state} />
        ))}
      </div>
    </Panel>
  );
}
