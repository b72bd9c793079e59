// What a group does with its entries: edit, release, discard, revoke.

import { Refusal } from "#base/errors";
import { mapInSlices, SLICE, slicesOf } from "#base/slices";
import { cleanText, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { lockItems } from "#core/records/locks";
import { loadLatest } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import { discardVersions } from "#core/write/erase";
import { takeMachineStep } from "#core/write/machine-steps";
import { storeSheets } from "#core/write/persist";
import { write, writeAll } from "#core/write/write";
import { chunks } from "#db/bulk";
import { LONGEST_ID, LONGEST_SEQUENCE } from "#formats/fasta";
import {
  isRevocation,
  mappingOf,
  type Outcome,
  outcomeOf,
  PROCESSED,
  RECEIVED,
  RELEASE,
  toProperties,
} from "../entries/data";
import { entryRows, type Where } from "../entries/entry-rows";
import type { Entry, EntryInput } from "../entries/entry-shape";
import {
  findVersions,
  lockOwnEntries,
  requireOfAll,
  requireOwn,
  type Selection,
  selecting,
  type VersionName,
  writing,
} from "../entries/find-entries";
import { storeLetters, withHash, withoutLetters } from "../entries/letters";
import { type Organism, SEQUENCE, VERSION_COMMENT } from "../organisms/organisms";
import { wakePipeline } from "../processing/pipelines";
import { showResults } from "../processing/results";
import { signature } from "../upload/upload";

export interface EditedData {
  metadata: Record<string, string>;
  /** Letters by FASTA id. */
  sequences: Record<string, string>;
}

/** A space can follow each of millions of letters. `replace` would leave its work for the last join. */
async function withoutSpaces(text: string): Promise<string> {
  const size = SLICE / 10;
  const pieces = Array.from({ length: Math.ceil(text.length / size) }, (_, index) =>
    text.slice(index * size, (index + 1) * size),
  );
  return (await mapInSlices(pieces, (piece) => piece.split(/\s+/).join(""))).join("");
}

async function readSequences(sequences: EditedData["sequences"]) {
  const read = await mapInSlices(Object.entries(sequences), async ([given, text]) => {
    const [id, letters] = [cleanText(given), await withoutSpaces(cleanText(text))];
    if (!/^\S+$/.test(id) || id.length > LONGEST_ID)
      throw new Refusal(
        422,
        `The FASTA id ${quoted(id)} must be 1 to ${LONGEST_ID} characters, with no spaces.`,
      );
    if (letters.length > LONGEST_SEQUENCE)
      throw new Refusal(422, `The sequence ${quoted(id)} is too long.`);
    return letters ? [withHash(id, letters)] : [];
  });
  return read.flat();
}

/** Changes a processed entry in place, throws its results away, and queues it again. */
export function editEntry(
  site: Site,
  caller: Caller,
  organism: Organism,
  name: VersionName,
  data: EditedData,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const entries = requireOwn(caller, await findVersions(tx, organism, [name]));
    requireOfAll(
      entries,
      ({ status }) => status === PROCESSED,
      "Only an entry that is processed, and not yet released, can be edited",
    );
    requireOfAll(entries, (entry) => !isRevocation(entry), "A revocation cannot be edited");
    const sequences = await readSequences(data.sequences);
    const metadata = Object.fromEntries(
      Object.entries(data.metadata).map(([column, text]) => [cleanText(column), cleanText(text)]),
    );
    await storeLetters(tx, sequences);
    for (const { id, item_id } of entries) {
      await write(tx, writing(caller), {
        itemId: item_id,
        input: toProperties({ metadata, sequences: sequences.map(withoutLetters) }),
      });
      await tx.db.deleteFrom("sequence_results").where("version_id", "=", id).execute();
      await showResults(tx, organism, [
        { version: tx.types.narrow(await loadLatest(tx, item_id), SEQUENCE) },
      ]);
    }
    await wakePipeline(tx, organism);
  });
}

/** Selects again once the items are locked, as one may have changed while we waited for it. */
async function lockSelected(tx: Tx, where: Where) {
  const select = () =>
    entryRows(tx, where)
      .innerJoin("items as i", "i.id", "v.item_id")
      .select(["v.id", "v.item_id", "v.number", "i.accession"])
      .orderBy("v.item_id")
      .execute();
  const found = await select();
  await lockItems(
    tx,
    found.map(({ item_id }) => item_id),
  );
  const locked = new Set(found.map(({ id }) => id));
  return (await select()).filter(({ id }) => locked.has(id));
}

/** Which entries a bulk decision is about. Named ones must all be fit for it; otherwise the unfit are passed over. */
export interface Choice extends Pick<Selection, "groupIds" | "submitters" | "upToId"> {
  names?: VersionName[];
  /** Only processed entries with one of these outcomes. */
  outcomes?: Outcome[];
}

async function choose(
  tx: Tx,
  caller: Caller,
  organism: Organism,
  choice: Choice,
  statuses: string[],
  check: (named: Entry[]) => void,
) {
  const { names, ...selection } = choice;
  const named = names && requireOwn(caller, await findVersions(tx, organism, names));
  if (named) check(named);
  return lockSelected(
    tx,
    await selecting(tx, caller, organism, {
      ...selection,
      statuses,
      versionIds: named?.map(({ id }) => id),
    }),
  );
}

const namesOf = (chosen: Pick<Entry, "accession" | "number">[]) =>
  chosen.map(({ accession, number }) => ({ accession, version: number }));

export function approveEntries(site: Site, caller: Caller, organism: Organism, choice: Choice) {
  const outcomes = (choice.outcomes ?? ["NO_ISSUES", "HAS_WARNINGS"]).filter(
    (outcome) => outcome !== "HAS_ERRORS",
  );
  return inTransaction(site, async (tx) => {
    const chosen = await choose(
      tx,
      caller,
      organism,
      { ...choice, outcomes },
      [PROCESSED],
      (named) => {
        requireOfAll(
          named,
          ({ status }) => status === PROCESSED,
          "Only processed entries can be released",
        );
        requireOfAll(
          named,
          (entry) => outcomeOf(entry) !== "HAS_ERRORS",
          "These have errors, and must be edited first",
        );
      },
    );
    for (const some of chunks(chosen))
      await takeMachineStep(
        tx,
        caller,
        some.map(({ id }) => id),
        RELEASE,
      );
    return namesOf(chosen);
  });
}

/** Erases unreleased versions for good. */
export function discardEntries(site: Site, caller: Caller, organism: Organism, choice: Choice) {
  const discardable = [RECEIVED, PROCESSED];
  return inTransaction(site, async (tx) => {
    const chosen = await choose(
      tx,
      caller,
      organism,
      choice,
      choice.outcomes ? [PROCESSED] : discardable,
      (named) =>
        requireOfAll(
          named,
          ({ status }) => discardable.includes(status),
          "Entries that are being processed, or are released, cannot be discarded",
        ),
    );
    for (const some of chunks(chosen)) await discardVersions(tx, caller, some);
    return namesOf(chosen);
  });
}

/** Adds an empty version to each entry. Like any other, it takes effect once it is released. */
export function revokeEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  accessions: string[],
  comment = "",
) {
  const metadata: Record<string, string> = cleanText(comment)
    ? { [VERSION_COMMENT]: cleanText(comment) }
    : {};
  return inTransaction(site, async (tx) => {
    const entries = await lockOwnEntries(tx, caller, accessions, organism);
    requireOfAll(
      entries,
      ({ released_at }) => released_at !== null,
      "Only released entries can be revoked. Release or discard these first",
    );
    requireOfAll(entries, (entry) => !isRevocation(entry), "These are revoked already");
    const input: EntryInput = {
      ...signature(caller),
      ...toProperties({ metadata, sequences: [] }),
      is_revocation: true,
      release_directly: null,
      biosample: null,
    };
    const written = await mapInSlices(slicesOf(entries), (some) =>
      writeAll(
        tx,
        writing(caller),
        some.map(({ item_id }) => ({ itemId: item_id, input })),
      ),
    );
    const versions = written.flat().map(
      ({ after }): Entry => ({
        ...tx.types.narrow(after, SEQUENCE),
        sheets: { metadata, processing: { result: "NO_ISSUES" } },
      }),
    );
    await storeSheets(tx, versions);
    await takeMachineStep(
      tx,
      caller,
      versions.map(({ id }) => id),
      { action: "revocation-prepared", from: [RECEIVED], to: PROCESSED },
    );
    return versions.map(mappingOf);
  });
}
