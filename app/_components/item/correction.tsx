import { getContext } from "#app/_server/pages";
import { count, inSentence } from "#base/text";
import { pathOf } from "#core/records/versions";
import type { Version } from "#core/types/version";
import { readCorrection } from "#features/corrections/proposals";
import { Panel } from "../headings";
import { Link } from "../link";
import { Changes } from "../review/changes";
import { Details } from "./details";
import { ItemFrame, type ViewProps } from "./item-frame";

/** What a correction would change, and what would change with it. */
export async function ProposedChanges({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const { type, entry, changes, labels, uses } = await readCorrection(site, caller, version);
  const users = uses.map(
    ({ type: { title, plural }, total, released }) =>
      count(total, inSentence(title), inSentence(plural)) +
      (released > 0 ? ` (${released.toLocaleString("en")} released)` : ""),
  );
  return (
    <Panel title="The proposed change">
      <Changes fields={type.fields} changes={changes} labels={labels} />
      <p className="text-sm text-muted">
        <Link href={pathOf(site, entry)} className="link">
          {entry.title}
        </Link>{" "}
        is used by {users.join(", ") || "no record"} that you can see. The owners of all records
        that use it are told of a change.
      </p>
    </Panel>
  );
}

export function CorrectionView({ page }: ViewProps<"Correction">) {
  return (
    <ItemFrame page={page}>
      <ProposedChanges version={page.version} />
      <Details page={page} />
    </ItemFrame>
  );
}
