import { connection } from "next/server";
import { describeInstance } from "#app/_loculus/site-routes";
import { getSite } from "#app/_server/site";
import { json, replying } from "#features/api/replies";

/** Loculus's command-line client asks the website where the other servers are. */
export async function GET() {
  await connection();
  return replying(async () => json(await describeInstance(getSite())));
}
