"use server";

import { redirect } from "next/navigation";
import { signOut } from "./auth";
import { endKeySession } from "./key-session";

export async function signOutAction(): Promise<void> {
  await endKeySession();
  await signOut({ redirect: false });
  redirect("/");
}

export async function forgetKeyAction(): Promise<void> {
  await endKeySession();
  redirect("/");
}
