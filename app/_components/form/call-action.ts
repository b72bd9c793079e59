import { unstable_rethrow } from "next/navigation";
import type { Outcome } from "#app/_server/forms";

/** A lost connection becomes a message on the form, not an error page that would take the answers with it. */
export async function callAction<T extends Outcome>(
  action: () => Promise<T>,
): Promise<Partial<T> & Outcome> {
  try {
    return await action();
  } catch (error) {
    unstable_rethrow(error);
    const nothing: Partial<T> = {};
    return {
      ...nothing,
      refusal: {
        message: "The server could not be reached. What you typed is still here; try again.",
        problems: [],
      },
    };
  }
}
