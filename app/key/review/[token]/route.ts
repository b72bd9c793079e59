import { redirect } from "next/navigation";
import { startKeySession } from "#app/_server/key-session";
import { getSite } from "#app/_server/site";
import { Refusal } from "#base/errors";
import { authenticateKey } from "#features/keys/item-keys";

/** A reviewer link. It leaves the address at once, so that it is not passed on by accident. */
export async function GET(_request: Request, { params }: { params: Promise<{ token: string }> }) {
  const key = await authenticateKey(getSite(), (await params).token, "form").catch((error) => {
    if (!(error instanceof Refusal)) throw error;
  });
  if (key?.scope !== "review") redirect("/key/review");
  await startKeySession(key);
  redirect("/key/record");
}
