import { asRefusal, type RefusalCode } from "#base/errors";

/** What a server action tells its form. */
export interface Outcome {
  /** Why nothing was done. */
  refusal?: { code?: RefusalCode; message: string; problems: { field: string; message: string }[] };
  notice?: string;
  /** Credentials, shown this once. */
  secrets?: { label: string; value: string }[];
}

export type FormAction = (previous: Outcome, data: FormData) => Promise<Outcome>;

/** Runs an action's work, and turns a refusal into something that the form can show. */
export async function attempt<T extends object>(
  work: () => Promise<T | undefined>,
): Promise<Partial<T> & Outcome> {
  const nothing: Partial<T> = {};
  try {
    return { ...nothing, ...(await work()) };
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    const problems = refusal.problems.map(({ path, message }) => ({
      field: String(path[0] ?? ""),
      message,
    }));
    return { ...nothing, refusal: { code: refusal.code, message: refusal.message, problems } };
  }
}
