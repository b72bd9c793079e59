import { forbidden, invalid, Refusal } from "#base/errors";
import { cleanText, storable } from "#base/text";
import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { owner } from "#core/access/rules";
import { lockLatest } from "#core/records/locks";
import type { Site } from "#core/site";
import { inTransaction } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { JOB } from "#features/jobs/job-type";
import { importInput, importJob } from "./import-job";
import { mendsSchema } from "./mends";

/** Lays corrections over an import's files, and checks them again. Later ones go over earlier ones. */
export function mendImport(
  site: Site,
  caller: Caller,
  { item_id }: Version,
  given: unknown,
): Promise<Version> {
  const more = mendsSchema.safeParse(given);
  if (!more.success)
    throw invalid(
      more.error.issues
        .slice(0, 100)
        .map(({ path, message }) => ({ path: path.map(String), message })),
    );
  return inTransaction(site, async (tx) => {
    const job = await lockLatest(tx, item_id);
    if (!passes(owner, caller, job)) throw forbidden("Only whoever started an import can mend it.");
    if (!isMendable(tx, job))
      throw new Refusal(409, "Only an import that has been checked, or has failed, can be mended.");
    const { input } = await tx.db
      .selectFrom("job_runs")
      .select("input")
      .where("item_id", "=", item_id)
      .executeTakeFirstOrThrow();
    const { mends } = importInput.parse(input);
    const all = mendsSchema.safeParse({
      cells: [
        ...mends.cells,
        ...more.data.cells.map((cell) => ({ ...cell, value: cleanText(cell.value) })),
      ],
      columns: [...mends.columns, ...more.data.columns],
      leave_out: [...mends.leave_out, ...more.data.leave_out],
    });
    if (!all.success)
      throw new Refusal(
        422,
        "That is too much to mend here. Correct the file, and import it again.",
      );
    const stored = JSON.stringify({ ...input, mends: all.data }, (_, value) =>
      typeof value === "string" ? storable(value) : value,
    );
    await tx.db
      .updateTable("job_runs")
      .set({ input: stored, check_only: true })
      .where("item_id", "=", item_id)
      .execute();
    return (
      await write(
        tx,
        { ...caller, system: true },
        { itemId: item_id, input: { status: "submitted" } },
        { importing: true },
      )
    ).after;
  });
}

export const isMendable = ({ types }: Site, job: Version) =>
  types.narrow(job, JOB).properties.kind === importJob.name &&
  !job.deleted &&
  ["checked", "failed"].includes(job.status);
