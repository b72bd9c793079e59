"use server";

import { refresh } from "next/cache";
import { attempt, type Outcome } from "#app/_server/forms";
import { getContext } from "#app/_server/pages";
import { textIn } from "#base/form-data";
import { grantAccount, removeAccount, setPrivileges } from "#features/accounts/administration";

export async function setPrivilegesAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await setPrivileges(
      site,
      caller,
      textIn(data, "uuid"),
      data.get("level"),
      data.getAll("role"),
      textIn(data, "successor"),
    );
    refresh();
    return { notice: "Saved. It applies from their next request." };
  });
}

export async function removeAccountAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await removeAccount(site, caller, textIn(data, "uuid"), textIn(data, "successor"));
    refresh();
    return {};
  });
}

export async function grantAccountAction(_: Outcome, data: FormData): Promise<Outcome> {
  const { site, caller } = await getContext();
  return attempt(async () => {
    await grantAccount(site, caller, textIn(data, "uuid"), textIn(data, "username"));
    refresh();
    return {};
  });
}
