import { z } from "zod";
import { forbidden, invalidField } from "#base/errors";
import { count, inSentence } from "#base/text";
import { urls } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import { cleanFileName } from "#core/files/intake";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { ITEM } from "#core/types/registry";
import type { JobFile, JobKind, JobOutcome } from "#features/jobs/job-kind";
import { startJob } from "#features/jobs/start-job";
import { CSV_TYPE, csvLine } from "#formats/tables/write";
import { mendsSchema } from "./mends";
import { isDataFile } from "./records";
import { describeOutcomes, type ImportReport, type Outcome, runImport } from "./run-import";

const MOST_PROBLEMS_KEPT = 10_000;

export const importInput = z.object({
  type: z.string().nullish(),
  update: z.boolean().default(false),
  mends: mendsSchema.prefault({}),
});

/** Which record each row became. */
function receiptOf(site: Site, outcomes: Outcome[]): JobOutcome["result"] {
  const lines = outcomes.map(({ spot, version, result }) =>
    csvLine([
      spot.file,
      String(spot.row ?? ""),
      result,
      version.accession ?? "",
      version.uuid,
      version.title,
      site.env.url + pathOf(site, version),
    ]),
  );
  const heading = csvLine(["file", "row", "result", "accession", "uuid", "title", "address"]);
  return {
    name: "accessions.csv",
    type: CSV_TYPE,
    parts: [Buffer.from(`\ufeff${heading}${lines.join("")}`)],
  };
}

function verdictOn(site: Site, report: ImportReport, checkOnly: boolean): string {
  const { problems, preview } = report;
  if (problems.length > MOST_PROBLEMS_KEPT)
    return `Nothing was imported, because of ${count(problems.length, "problem")}. The first ${count(MOST_PROBLEMS_KEPT, "is", "are")} listed.`;
  if (problems.length > 0)
    return `Nothing was imported, because of ${count(problems.length, "problem")}.`;
  const records = describeOutcomes(site, report);
  if (!checkOnly) return `Imported ${records}.`;
  const doubts = preview?.doubtCount ?? 0;
  const found =
    doubts > 0
      ? `Nothing stops the import, but ${count(doubts, "thing needs", "things need")} a look.`
      : "No problems were found.";
  return `${found} Ready to import ${records}.`;
}

export const importJob: JobKind = {
  name: "import",
  async run(tx, caller, { input, files, checkOnly, onProgress }) {
    const { type: chosen, update, mends } = importInput.parse(input);
    const type = tx.types.findConcrete(chosen ?? "");
    const sources = files
      .filter(({ name }) => files.length === 1 || isDataFile(name))
      .map((file) => ({ ...file, type, mends }));
    const findFile = async (wanted: string) => files.find(({ name }) => name === wanted)?.bytes;
    const report = await runImport(tx, caller, sources, {
      checkOnly,
      update,
      preview: checkOnly,
      findFile,
      onProgress,
    });
    const stored = !checkOnly && report.problems.length === 0;
    return {
      problems: report.problems.slice(0, MOST_PROBLEMS_KEPT),
      log: [verdictOn(tx, report, checkOnly)],
      preview: report.preview,
      result: stored ? receiptOf(tx, report.outcomes) : undefined,
    };
  },
};

export function requireImporter(caller: Caller, type?: ItemType, update = false): void {
  if (!caller.user) throw forbidden("Sign in to import records.");
  if (type && !update && !mayCreate(type, caller))
    throw forbidden(`You may not create ${inSentence(type.plural)}.`);
}

/** Without a type, each file is named for its own. Files that are not tables or JSON are attachments. */
export async function startImport(
  site: Site,
  caller: Caller,
  given: JobFile[],
  type: ItemType | undefined,
  checkOnly: boolean,
  update = false,
  subject = `${update ? "Update from" : "Import of"} ${given.map(({ name }) => cleanFileName(name) || "file").join(", ")}`,
) {
  requireImporter(caller, type, update);
  if (given.length === 0) throw invalidField("file", "Choose a file to import");
  const files = given.map(({ name, bytes }) => ({
    name: cleanFileName(name) || "file",
    bytes,
  }));
  return startJob(site, caller, importJob, {
    subject,
    startedFrom: urls.import(type ?? ITEM),
    leadsTo: `${urls.collection(type ?? ITEM)}?view=table`,
    input: { type: type?.name ?? null, update },
    files,
    checkOnly,
  });
}
