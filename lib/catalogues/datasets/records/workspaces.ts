// Each account's private project and dataset, and what its forms start with.

import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { type Caller, SYSTEM } from "#core/access/caller";
import { loadLatest, loadVersions } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import type { DraftOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { writeAll } from "#core/write/write";
import { insertRows } from "#db/bulk";
import { USER } from "#features/accounts/user-shape";
import { DATASET, PROJECT, WORKSPACE } from "../shapes/names";

export async function createWorkspaces(
  tx: Tx,
  accounts: { user_id: number; username: string }[],
): Promise<void> {
  const changes = accounts.flatMap(({ user_id: ownerId, username }) => {
    const [uuid, input] = [
      randomUUID(),
      { name: `Workspace of ${username}`.slice(0, 50), status: WORKSPACE },
    ];
    return [
      { type: PROJECT, ownerId, uuid, input },
      { type: DATASET, ownerId, input: { ...input, project: uuid } },
    ];
  });
  const written = await writeAll(tx, SYSTEM, changes, { importing: true });
  await insertRows(
    tx.db,
    "memberships",
    written.map(({ after }) => ({
      user_id: after.owner_id,
      item_id: after.item_id,
      role: "administrator",
    })),
  );
}

export async function findWorkspace(site: Site, { user }: Caller): Promise<Version | undefined> {
  if (!user) return undefined;
  const [workspace] = await loadVersions(
    site,
    sql`v.owner_id = ${user.id} and v.type = ${DATASET} and v.status = ${WORKSPACE} and not v.deleted`,
  );
  return workspace;
}

/** The caller's workspace, and their own person in each of the given fields. */
export const startingWith =
  <Name extends string>(...personFields: (keyof DraftOf<Name>)[]) =>
  async (site: Site, caller: Caller): Promise<{ dataset?: string }> => {
    const workspace = await findWorkspace(site, caller);
    const user = caller.user && site.types.narrow(await loadLatest(site, caller.user.id), USER);
    const person = user?.properties.person;
    return {
      ...(workspace && { dataset: workspace.uuid }),
      ...(person ? Object.fromEntries(personFields.map((name) => [name, [person]])) : {}),
    };
  };
