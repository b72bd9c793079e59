import { connection } from "next/server";
import { json, replying } from "#app/_api/replies";
import { describeInstance } from "#app/_loculus/site-routes";
import { getSite } from "#app/_server/site";

/** Loculus's command-line client asks the website where the other servers are. */
export async function GET() {
  await connection();
  return replying(async () => json(await describeInstance(getSite())));
}
