"use server";
import { refresh } from "next/cache";
import { attempt, type Outcome } from "#app/_server/forms";
import { getContext } from "#app/_server/pages";
import { textIn } from "#base/form-data";
import { count } from "#base/text";
import { renameSite } from "#features/accounts/setup";
import { retryTask } from "#features/administration/failed-jobs";
import { syncSource } from "#features/administration/sources";
import { sendHeldMail, sendRefusedMail } from "#features/mail/outbox";

export async function renameAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await renameSite(site, caller, Object.fromEntries(data));
    refresh();
    return { notice: "Saved." };
  });
}

export async function retryAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await retryTask(site, caller, textIn(data, "id"));
    return { notice: "It will run again now." };
  });
}

export async function syncAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await syncSource(site, caller, textIn(data, "name"));
    return { notice: "It is being fetched. The result will show here." };
  });
}

async function sendMailWith(send: typeof sendHeldMail): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    const total = await send(site, caller);
    refresh();
    return { notice: `${count(total, "message is", "messages are")} on the way.` };
  });
}

export async function sendHeldAction(): Promise<Outcome> {
  return sendMailWith(sendHeldMail);
}

export async function sendRefusedAction(): Promise<Outcome> {
  return sendMailWith(sendRefusedMail);
}
