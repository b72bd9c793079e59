import { getContext } from "#app/_server/pages";
import { readLastReason } from "#core/records/history";
import type { Version } from "#core/types/version";
import { actionTitle } from "#features/curation/action-titles";
import { Banner } from "../banner";

/** Why a record was rejected or withdrawn, wherever its submitter may come to mend it. */
export async function LastReason({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const step = await readLastReason(site, caller, version);
  return (
    step && (
      <Banner
        tone="warning"
        title={`${actionTitle(site.types.get(version.type), step.action)}, for this reason`}
      >
        <p className="whitespace-pre-line">{step.note}</p>
      </Banner>
    )
  );
}
