"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { getContext } from "#app/_server/pages";
import { startSession } from "#app/_server/sign-in";
import { textIn } from "#base/form-data";
import { localPath } from "#base/urls";
import { requireUser } from "#core/access/caller";
import { createAccessKey, revokeAccessKey } from "#features/accounts/access-keys";
import { changePassword, requestReset, resetPassword } from "#features/accounts/password-changes";
import { completeSetup } from "#features/accounts/setup";
import { confirmAddress, needsConfirmation, signUp } from "#features/accounts/sign-up";

export async function signInAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    await startSession(textIn(data, "login"), textIn(data, "password"));
    redirect(localPath(data.get("next")));
  });
}

export async function signUpAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await signUp(site, caller, Object.fromEntries(data), textIn(data, "password"));
    redirect(`/sign-in?after=${needsConfirmation(site) ? "mail" : "sign-up"}`);
  });
}

export async function confirmAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await confirmAddress(site, textIn(data, "token"));
    redirect(caller.user ? "/account" : "/sign-in?after=confirm");
  });
}

export async function requestResetAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await requestReset(site, caller, Object.fromEntries(data));
    const where = site.env.smtpUrl
      ? "a link is on its way to it."
      : "a link is waiting in the outbox. This site sends no mail, so ask an administrator for it.";
    return { notice: `If that address has an account, ${where}` };
  });
}

export async function resetPasswordAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await resetPassword(site, caller, textIn(data, "token"), textIn(data, "password"));
    redirect("/sign-in?after=reset");
  });
}

export async function changePasswordAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await changePassword(site, caller, textIn(data, "current"), textIn(data, "password"));
    await startSession(requireUser(caller).username, textIn(data, "password"));
    redirect("/account?changed");
  });
}

export async function setupAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site } = await getContext();
  return attempt(async () => {
    await completeSetup(
      site,
      textIn(data, "token"),
      Object.fromEntries(data),
      textIn(data, "password"),
    );
    await startSession(textIn(data, "username"), textIn(data, "password"));
    redirect("/admin");
  });
}

export async function createAccessKeyAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    const { key, secret } = await createAccessKey(site, caller, Object.fromEntries(data));
    refresh();
    return {
      notice: "Save the secret now. It will not be shown again.",
      secrets: [
        { label: "Key id", value: key },
        { label: "Secret", value: secret },
      ],
    };
  });
}

export async function revokeAccessKeyAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await revokeAccessKey(site, caller, textIn(data, "id"));
    refresh();
    return {};
  });
}
