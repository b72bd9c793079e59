import { createReadStream, createWriteStream } from "node:fs";
import { access, rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { messageOf } from "#base/errors";
import { fileSize } from "#base/text";
import { formatMoment } from "#core/types/display";
import { dump, load, startsBackup } from "#db/backup";
import { migrate } from "#db/migrate";
import { type CommonOptions, requireSite, withDatabase } from "./open-site";

function readUnpacked(path: string) {
  const unpacked = createGunzip();
  // Its error reaches whoever is reading.
  pipeline(createReadStream(path), unpacked).catch(() => {});
  return unpacked;
}

/** An earlier backup may be replaced, but no other file. */
async function requireFreeOrBackup(path: string): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.size) return;
  const [first] = await readUnpacked(path)
    .take(1)
    .toArray()
    .catch(() => []);
  if (!startsBackup(String(first)))
    throw new Error(`${path} exists, and is not a backup. Choose another name.`);
}

/** It changes nothing, not even by migrating, so a newer Accessio can back up before an upgrade. */
export async function backup(path: string, options: CommonOptions): Promise<void> {
  requireSite(options);
  await requireFreeOrBackup(path);
  await withDatabase(options, async ({ site }) => {
    // Under another name until it is whole, so that a failure never replaces a good backup.
    const partial = `${path}.partial`;
    try {
      const file = createWriteStream(partial, { mode: 0o600, flush: true });
      await pipeline(dump(site), createGzip({ level: 1 }), file);
      await rename(partial, path);
    } catch (error) {
      await rm(partial, { force: true });
      throw new Error(`No backup was made: ${messageOf(error)}`);
    }
  });
  console.log(
    `Wrote ${path}, ${fileSize((await stat(path)).size)}. It holds private records and keys, so keep it safe.`,
  );
}

export async function restore(path: string, options: CommonOptions): Promise<void> {
  await access(path).catch(() => {
    throw new Error(`There is no file ${path}.`);
  });
  await withDatabase(options, async ({ site }) => {
    const { made } = await load(site, readUnpacked(path)).catch((error) => {
      const reason = /^Z_/.test(error.code)
        ? "It is damaged, cut short, or not a backup"
        : messageOf(error);
      throw new Error(`Nothing was restored from ${path}. ${reason}.`);
    });
    await migrate(site);
    console.log(`Restored the site as it was on ${formatMoment(made)}.`);
  });
}
