import { sql } from "kysely";
import type { Site } from "./site";

/** Throws while the database is away. */
export async function checkHealth({ db }: Site): Promise<void> {
  await sql`select 1`.execute(db);
}
