import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import {
  listMembers,
  MEMBER_ROLES,
  mayManageMembers,
  maySeeMembers,
} from "#features/accounts/memberships";
import { ActionForm, Input } from "../form/action-form";
import { Panel } from "../headings";
import { setMemberAction } from "./access-actions";

const HINT =
  "Viewers only read. Collaborators add and edit. Administrators also choose the members.";

export async function Members({
  site,
  caller,
  version,
}: {
  site: Site;
  caller: Caller;
  version: Version;
}) {
  if (!maySeeMembers(site, caller, version)) return null;
  const members = await listMembers(site, caller, version);
  const manages = mayManageMembers(site, caller, version);
  const { uuid } = version;
  const equal = site.types.get(version.type).members?.equal;
  return (
    <Panel title="Members" intro={members.length === 0 ? "There are none yet." : undefined}>
      <ul className="divide-y divide-line text-sm empty:hidden">
        {members.map((member) => (
          <li key={member.uuid} className="flex items-center justify-between gap-3 py-2">
            <p>
              <span className="block font-medium">{member.name}</span>
              {!equal && <span className="text-muted">{MEMBER_ROLES[member.role]}</span>}
            </p>
            {manages && (
              <ActionForm
                action={setMemberAction}
                submit="Remove"
                submitDetail={member.name}
                compact
                hidden={{ uuid, user: member.uuid }}
              />
            )}
          </li>
        ))}
      </ul>
      {manages && (
        <ActionForm
          action={setMemberAction}
          submit={equal ? "Add the member" : "Give the role"}
          secondary
          hidden={equal ? { uuid, role: "administrator" } : { uuid }}
        >
          <Input name="user" label="Username or email address" />
          {!equal && (
            <Input
              name="role"
              label="Role"
              hint={HINT}
              options={MEMBER_ROLES}
              defaultValue="collaborator"
            />
          )}
        </ActionForm>
      )}
    </Panel>
  );
}
