import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { count } from "#base/text";
import { SYSTEM } from "#core/access/caller";
import type { Site } from "#core/site";
import { type Finding, isDataFile, type SourceFile } from "#features/imports/records";
import { describeOutcomes, runImport } from "#features/imports/run-import";
import { type CommonOptions, withSite } from "./open-site";

interface Options extends CommonOptions {
  type?: string;
  lenient?: boolean;
  update?: boolean;
  check?: boolean;
}

function describe({ file, row, column, message }: Finding): string {
  return `${[file, row && `row ${row}`, column].filter(Boolean).join(", ")}: ${message}`;
}

async function listFiles(site: Site, path: string, typeName: string | undefined) {
  const type = typeName === undefined ? undefined : site.types.findConcrete(typeName);
  if (typeName && !type)
    throw new Error(
      `There is no type ${typeName}. They are: ${site.types.all.map(({ name }) => name).join(", ")}.`,
    );
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new Error(`There is no file or folder ${path}.`);
  const folder = found.isDirectory() ? path : dirname(path);
  const names = found.isDirectory()
    ? (await readdir(path)).filter(isDataFile).sort()
    : [basename(path)];
  if (names.length === 0) throw new Error(`${path} holds no JSON, NDJSON, CSV, TSV or xlsx file.`);
  const files: SourceFile[] = [];
  for (const name of names) files.push({ name, type, bytes: await readFile(join(folder, name)) });
  return { files, folder: resolve(folder) };
}

/** A record can name only files within the folder that is imported. */
const filesWithin = (folder: string) => async (name: string) => {
  const path = resolve(folder, name);
  return path.startsWith(folder + sep) ? readFile(path).catch(() => undefined) : undefined;
};

export function importPath(path: string, options: Options): Promise<void> {
  return withSite(options, async ({ site }) => {
    const { files, folder } = await listFiles(site, path, options.type);
    const { lenient, update, check: checkOnly } = options;
    const report = await runImport(site, SYSTEM, files, {
      lenient,
      update,
      preview: checkOnly,
      checkOnly,
      findFile: filesWithin(folder),
    });
    const { counts, problems, dropped, preview } = report;
    for (const { record, field, old, new: now } of preview?.changes ?? [])
      console.log(`${record}, ${field}: ${old || "(empty)"} → ${now || "(empty)"}`);
    for (const doubt of preview?.doubts ?? [])
      console.log(`Worth a look: ${describe({ ...doubt, message: doubt.detail })}`);
    for (const finding of dropped) console.log(`Dropped: ${describe(finding)}`);
    for (const finding of problems) console.error(describe(finding));
    if (problems.length > 0)
      throw new Error(`Nothing was imported, because of ${count(problems.length, "problem")}.`);
    const total = count(
      Object.values(counts).reduce((sum, amount) => sum + amount, 0),
      "record",
    );
    console.log(
      `${checkOnly ? "Ready to import" : "Imported"} ${total}: ${describeOutcomes(site, report)}.`,
    );
  });
}
