import { getContext } from "#app/_server/pages";
import { urls } from "#base/urls";
import type { Version } from "#core/types/version";
import { assigneeOf, listAssignees, mayAssign } from "#features/curation/assignment";
import { findNeighbours } from "#features/curation/queue";
import { BackLink } from "../back-link";
import { ActionForm, Input } from "../form/action-form";
import { Panel } from "../headings";
import { KeyedLink } from "../keyed-link";
import { assignAction } from "./actions";

export async function QueuePlace({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const found = await findNeighbours(site, caller, version);
  if (!found) return null;
  const { place, total, previous, next } = found;
  return (
    <nav aria-label="The queue" className="flex flex-wrap items-center justify-between gap-3">
      <BackLink href="/curate">The queue</BackLink>
      <div className="flex items-center gap-2 text-sm text-muted">
        {place
          ? `${place} of ${total.toLocaleString("en")}`
          : `${total.toLocaleString("en")} waiting`}
        {previous && (
          <KeyedLink href={urls.review(previous)} letter="P">
            Previous
          </KeyedLink>
        )}
        {next && (
          <KeyedLink href={urls.review(next)} letter="N">
            Next
          </KeyedLink>
        )}
      </div>
    </nav>
  );
}

export async function Assignment({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  if (!mayAssign(site, caller, version)) return null;
  const people = await listAssignees(site, version);
  const current = people.find(({ id }) => id === assigneeOf(version));
  const options = Object.fromEntries([
    ["", "Nobody"],
    ...people.map(({ username, name }) => [username, name]),
  ]);
  return (
    <Panel title={current ? `Assigned to ${current.name}` : "Not assigned"}>
      <ActionForm
        key={version.id}
        action={assignAction}
        submit="Assign"
        hidden={{ uuid: version.uuid }}
        compact
        keepValues
      >
        <Input
          name="user"
          label="Curator"
          options={options}
          defaultValue={current?.username ?? caller.user?.username}
        />
      </ActionForm>
    </Panel>
  );
}
