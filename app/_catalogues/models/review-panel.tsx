import { getContext } from "#app/_server/pages";
import { referenceTo } from "#base/urls";
import { compareByMeaning, findOther } from "#catalogues/models/comparison";
import { Panel } from "#components/headings";
import { Link } from "#components/link";
import { loadReleased } from "#core/records/versions";
import type { Version } from "#core/types/version";
import { modelUrls } from "./addresses";
import { Differences, summaryOf } from "./differences";

/** What a curator decides on: the change from what the public has, or else from the revision before. */
export async function ModelChanges({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const released = await loadReleased(site, version);
  const other =
    released && released.number < version.number
      ? released
      : await findOther(site, caller, version);
  if (!other) return null;
  const differences = await compareByMeaning(site, other, version);
  return (
    <Panel title={`In the model, since revision ${other.number}`} intro={summaryOf(differences)}>
      <Differences differences={differences} />
      <Link
        href={modelUrls.compare(referenceTo(version), other.number, version.number)}
        className="link block w-fit py-1 text-sm"
      >
        Compare the text, or other revisions
      </Link>
    </Panel>
  );
}
