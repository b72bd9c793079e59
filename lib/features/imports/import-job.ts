import { forbidden, invalidField } from "#base/errors";
import { asText } from "#base/json";
import { count, inSentence } from "#base/text";
import { urls } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import { cleanFileName } from "#core/files/intake";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { ITEM } from "#core/types/registry";
import type { JobFile, JobKind } from "#features/jobs/job-kind";
import { startJob } from "#features/jobs/start-job";
import { isDataFile } from "./records";
import { describeCounts, runImport } from "./run-import";

const MOST_PROBLEMS_KEPT = 10_000;

export const importJob: JobKind = {
  name: "import",
  async run(tx, caller, { input, files, checkOnly, onProgress }) {
    const type = tx.types.findConcrete(asText(input.type));
    const sources = files
      .filter(({ name }) => files.length === 1 || isDataFile(name))
      .map((file) => ({ ...file, type }));
    const findFile = async (wanted: string) => files.find(({ name }) => name === wanted)?.bytes;
    const { counts, problems } = await runImport(tx, caller, sources, {
      checkOnly,
      findFile,
      onProgress,
    });
    const records = describeCounts(tx, counts);
    if (problems.length === 0)
      return {
        problems,
        log: [
          checkOnly
            ? `No problems were found. Ready to import ${records}.`
            : `Imported ${records}.`,
        ],
      };
    const cut =
      problems.length > MOST_PROBLEMS_KEPT
        ? ` The first ${count(MOST_PROBLEMS_KEPT, "is", "are")} listed.`
        : "";
    return {
      problems: problems.slice(0, MOST_PROBLEMS_KEPT),
      log: [`Nothing was imported, because of ${count(problems.length, "problem")}.${cut}`],
    };
  },
};

export function requireImporter(caller: Caller, type?: ItemType): void {
  if (!caller.user) throw forbidden("Sign in to import records.");
  if (type && !mayCreate(type, caller))
    throw forbidden(`You may not create ${inSentence(type.plural)}.`);
}

/** Without a type, each file is named for its own. Files that are not tables or JSON are attachments. */
export async function startImport(
  site: Site,
  caller: Caller,
  given: JobFile[],
  type: ItemType | undefined,
  checkOnly: boolean,
) {
  requireImporter(caller, type);
  if (given.length === 0) throw invalidField("file", "Choose a file to import");
  const files = given.map(({ name, bytes }) => ({
    name: cleanFileName(name) || "file",
    bytes,
  }));
  const subject = `Import of ${files.map(({ name }) => name).join(", ")}`;
  return startJob(site, caller, importJob, {
    subject,
    startedFrom: urls.import(type ?? ITEM),
    leadsTo: `${urls.collection(type ?? ITEM)}?view=table`,
    input: { type: type?.name ?? null },
    files,
    checkOnly,
  });
}
