import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A path that does not exist yet. */
export const scratchPath = () => join(tmpdir(), `accessio-test-${randomUUID()}`);

/** Also removes a database that had to be kept elsewhere. */
export function removeDataFolder(folder) {
  const database = join(folder, "postgres");
  if (existsSync(database)) rmSync(realpathSync(database), { recursive: true, force: true });
  rmSync(folder, { recursive: true, force: true });
}
