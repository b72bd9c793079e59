"use server";
import { redirect } from "next/navigation";
import { auth, beginSignIn, signIn } from "#app/_server/auth";
import { attempt, type Outcome } from "#app/_server/forms";
import { getContext } from "#app/_server/pages";
import { connecting, newcomer } from "#app/_server/providers";
import { own } from "#base/collections";
import { notFound, Refusal, signedOut } from "#base/errors";
import { textIn } from "#base/form-data";
import { localPath } from "#base/urls";
import { signUpAs } from "#features/accounts/identities";

async function leaveFor(data: FormData): Promise<never> {
  const name = textIn(data, "provider");
  const provider = own((await getContext()).site.settings.signIn, name);
  if (!provider) throw notFound("This site has no such way of signing in.");
  const address = await beginSignIn(name, localPath(data.get("next"))).catch(() => {
    throw new Refusal(503, `${provider.title} is not answering. Try again later.`);
  });
  redirect(address);
}

export async function providerAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(() => leaveFor(data));
}

export async function connectAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const claim = (await auth())?.claim;
    if (!claim) throw signedOut();
    await connecting.write({ claim });
    return leaveFor(data);
  });
}

export async function finishSignUpAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    const identity = await newcomer.read();
    if (!identity) throw signedOut();
    const ready = await signUpAs(site, caller, identity, Object.fromEntries(data));
    if (ready) await signIn("newcomer", { redirect: false });
    await newcomer.clear();
    redirect(ready ? "/" : "/sign-in?after=mail");
  });
}
