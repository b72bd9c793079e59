// Turns an upload into new entries, or into new versions of released ones: all of it, or none.

import { overlapped } from "#base/collections";
import { FormatError, invalidField, Refusal } from "#base/errors";
import { mapInSlices, slicesOf } from "#base/slices";
import { type Caller, requireUser } from "#core/access/caller";
import { inTransaction, type Site, type Tx } from "#core/site";
import { type Change, STORING } from "#core/types/change";
import { writeAll } from "#core/write/write";
import { insertRows, refreshStatistics } from "#db/bulk";
import { apart } from "#formats/apart/readers";
import type { Source } from "#formats/compression";
import { mappingOf, type StoredSequence, submittedOf, toProperties } from "../entries/data";
import type { Entry, EntryInput } from "../entries/entry-shape";
import {
  findOwnGroup,
  listed,
  lockOwnEntries,
  requireOfAll,
  writing,
} from "../entries/find-entries";
import { recordTerms, type Terms } from "../entries/terms";
import type { Organism } from "../organisms/organisms";
import { SEQUENCE } from "../organisms/organisms";
import { wakePipeline } from "../processing/pipelines";
import type { MetadataRow, Purpose, readMetadataTable } from "./metadata-table";
import { loadStaged, stageSequences } from "./staging";

export interface Upload {
  metadataFile?: Source;
  sequenceFile?: Source;
  /** Releases each entry as soon as it has been processed without errors. */
  releaseDirectly?: boolean;
}

const readTableApart = apart<typeof readMetadataTable>(
  "#catalogues/sequences/upload/metadata-table",
  "readMetadataTable",
);

type FileName = "metadataFile" | "sequenceFile";

const TITLES = { metadataFile: "The metadata file", sequenceFile: "The sequence file" };

function reading<T>(file: FileName, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof FormatError
      ? invalidField(file, `${TITLES[file]} cannot be used. ${error.message}.`)
      : error;
  });
}

async function readRows(
  site: Site,
  organism: Organism,
  { metadataFile, sequenceFile }: Upload,
  purpose: Purpose,
): Promise<MetadataRow[]> {
  if (!metadataFile) throw invalidField("metadataFile", "The metadataFile is missing.", 400);
  if (sequenceFile && organism.segments.length === 0)
    throw invalidField("sequenceFile", `${organism.displayName} takes no sequenceFile.`, 400);
  if (!sequenceFile && organism.segments.length > 0 && purpose === "submit")
    throw invalidField("sequenceFile", "The sequenceFile is missing.", 400);
  const table = readTableApart(
    metadataFile,
    site.settings.limits,
    organism,
    purpose,
    sequenceFile !== undefined,
  );
  return (await reading("metadataFile", table)).rows;
}

/** What every new version says of who made it. */
export const signature = (caller: Caller): EntryInput => ({
  submitter: requireUser(caller).username,
  submitted_at: new Date().toISOString(),
});

/** The original is kept apart, where no edit or migration reaches it. */
async function writeRows(
  tx: Tx,
  caller: Caller,
  rows: MetadataRow[],
  changes: Change[],
  onNumbered: () => void,
): Promise<Entry[]> {
  const onProgress = async (stage: string) => {
    if (stage === STORING) onNumbered();
  };
  const written = await writeAll(tx, writing(caller), changes, { onProgress }).catch((error) => {
    if (!(error instanceof Refusal) || error.code !== 422) throw error;
    const complaints = error.problems.map(
      ({ row, message }) => `row ${rows[row ?? 0]?.line}: ${message}`,
    );
    throw invalidField(
      "metadataFile",
      `${TITLES.metadataFile} cannot be used. In ${complaints.slice(0, 10).join("; ")}.`,
    );
  });
  const entries = written.map(({ after }) => tx.types.narrow(after, SEQUENCE));
  const originals = entries.map((entry, index) => ({
    version_id: entry.id,
    data: { ...submittedOf(entry), metadata: rows[index]?.original },
  }));
  await insertRows(tx.db, "sequence_originals", originals);
  return entries;
}

type ChangesOf = (
  rows: MetadataRow[],
  inputOf: (row: MetadataRow, kept?: StoredSequence[]) => EntryInput,
) => Promise<Change[]>;

async function ingest(
  tx: Tx,
  caller: Caller,
  organism: Organism,
  upload: Upload,
  rows: MetadataRow[],
  changesOf: ChangesOf,
) {
  const { sequenceFile, releaseDirectly } = upload;
  if (sequenceFile) await reading("sequenceFile", stageSequences(tx, rows, sequenceFile));
  const shared: EntryInput = {
    ...signature(caller),
    is_revocation: false,
    release_directly: releaseDirectly || null,
  };
  const batches = await mapInSlices(slicesOf(rows), (some) => some);
  // One batch is prepared while the database stores the last, and accessions still follow the rows.
  const made = await overlapped(batches, async (some, next) => {
    const staged = sequenceFile ? await loadStaged(tx, some) : undefined;
    const changes = await changesOf(some, ({ line, id, biosample, metadata }, kept = []) => ({
      ...shared,
      ...toProperties({ metadata, sequences: staged?.get(line) ?? kept }),
      ...(id && ({ submission_id: id } satisfies EntryInput)),
      ...(biosample !== undefined && ({ biosample } satisfies EntryInput)),
    }));
    const versions = await writeRows(tx, caller, some, changes, next);
    return versions.map((version) => ({ itemId: version.item_id, mapping: mappingOf(version) }));
  });
  await refreshStatistics(tx.db, rows.length);
  await wakePipeline(tx, organism);
  return made.flat();
}

export async function submitEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  upload: Upload,
  groupId: number,
  terms: Terms,
) {
  const group = await findOwnGroup(site, caller, groupId);
  const rows = await readRows(site, organism, upload, "submit");
  return inTransaction(site, async (tx) => {
    const made = await ingest(tx, caller, organism, upload, rows, async (some, inputOf) =>
      some.map((row) => ({
        type: organism.type,
        input: { ...inputOf(row), group: group.uuid } satisfies EntryInput,
      })),
    );
    await recordTerms(
      tx,
      caller,
      made.map(({ itemId }) => itemId),
      terms,
    );
    return made.map(({ mapping }) => mapping);
  });
}

/** A revision replaces all of the metadata. Without a sequence file, the sequences carry over. */
export async function reviseEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  upload: Upload,
) {
  requireUser(caller);
  const rows = await readRows(site, organism, upload, "revise");
  return inTransaction(site, async (tx) => {
    const made = await ingest(tx, caller, organism, upload, rows, async (some, inputOf) => {
      const entries = await lockOwnEntries(
        tx,
        caller,
        some.map(({ accession }) => accession),
        organism,
      );
      requireOfAll(
        entries,
        ({ released_at }) => released_at !== null,
        "Only released entries can be revised. Edit, release or discard these first",
      );
      const bare = entries.filter((entry) => submittedOf(entry).sequences.length === 0);
      if (!upload.sequenceFile && organism.segments.length > 0 && bare.length > 0) {
        throw invalidField(
          "sequenceFile",
          `These are revoked and have no sequence to carry over, so a sequence file is needed: ${listed(bare.map(({ accession }) => accession ?? ""))}.`,
        );
      }
      return some.flatMap((row, index) => {
        const entry = entries[index];
        if (!entry) return [];
        return {
          itemId: entry.item_id,
          newVersion: true,
          input: inputOf(row, submittedOf(entry).sequences),
        };
      });
    });
    return made.map(({ mapping }) => mapping);
  });
}
