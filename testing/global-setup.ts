// One real PostgreSQL for the whole run, with a migrated database that each test file copies.
import { connect } from "#db/connection";
import { openEmbeddedServer } from "#db/embedded/server";
import { migrate } from "#db/migrate";
import { createDatabase, query } from "./databases";
import { removeDataFolder, scratchPath } from "./folders";

export default async function setup({ provide }) {
  const folder = scratchPath();
  const server = await openEmbeddedServer(folder);
  await query(server.url, "alter system set fsync = off");
  await query(server.url, "select pg_reload_conf()");
  const url = await createDatabase(server.url, { name: "migrated" });
  const connection = connect(url, { statementSeconds: 0, onError: console.error });
  await migrate(connection);
  await connection.pool.end();
  provide("serverUrl", server.url);
  return async () => {
    await server.leave();
    removeDataFolder(folder);
  };
}
