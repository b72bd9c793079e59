import { SignInRefused, signIn } from "./auth";

/** Sets the session cookie, or throws the refusal that says why not. */
export async function startSession(login: string, password: string): Promise<void> {
  try {
    await signIn("credentials", { login, password, redirect: false });
  } catch (error) {
    throw error instanceof SignInRefused ? error.refusal : error;
  }
}
