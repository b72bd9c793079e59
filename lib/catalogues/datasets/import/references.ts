// A BibTeX file adds its entries to the dataset's references.

import { FormatError, Refusal } from "#base/errors";
import { count, fold, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { lockLatest } from "#core/records/locks";
import { findMatches } from "#core/records/references";
import type { Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import type { Finding } from "#features/imports/records";
import type { JobFile, JobOutcome } from "#features/jobs/job-kind";
import { PUBLICATION } from "#features/publications/publication-shape";
import { readBibtexEntry, splitBibtex } from "#formats/bibtex";
import { decodeText } from "#formats/encoding";
import { readPublications } from "#formats/publications";
import { requireManager } from "../access/rules";
import { DATASET } from "../shapes/names";
import { describeAdditions } from "./import-log";

const MOST_ENTRIES = 500;

/** One with the same DOI or PubMed ID is the same work. One with the same key must have the same title. The title of a new one goes into `listed`. */
async function publicationFor(
  tx: Tx,
  caller: Caller,
  bibtex: string,
  listed: string[],
): Promise<string> {
  const { doi = "", pmid = "", bibtex_key = "", title = "" } = await readBibtexEntry(bibtex);
  const ids = readPublications(`${doi}\n${pmid}`).map((id) => id.toLowerCase());
  const matchesOf = await findMatches(tx, caller, [...ids, bibtex_key]);
  const named = (name: string) => matchesOf(name).find(({ item }) => item.type === PUBLICATION);
  const [same, keyed] = [ids.map(named).find(Boolean), named(bibtex_key)];
  if (!same && keyed && fold(keyed.version?.title ?? "") !== fold(title))
    throw new FormatError(
      `The key ${quoted(bibtex_key)} is that of another publication here. Change it`,
    );
  const known = same ?? keyed;
  if (known) return known.item.uuid;
  const { after } = await write(tx, caller, { type: PUBLICATION, input: { bibtex } });
  listed.push(after.title);
  return after.uuid;
}

export async function importReferences(
  tx: Tx,
  caller: Caller,
  dataset: Version,
  { name, bytes }: JobFile,
  checkOnly: boolean,
): Promise<JobOutcome> {
  requireManager(caller, dataset);
  const entries = splitBibtex(decodeText(bytes));
  if (entries.length > MOST_ENTRIES)
    throw new FormatError(`A dataset can have at most ${MOST_ENTRIES} references`);
  const problems: Finding[] = [];
  const uuids = new Set<string>();
  const listed: string[] = [];
  for (const { line, text } of entries) {
    try {
      uuids.add(await publicationFor(tx, caller, text, listed));
    } catch (error) {
      if (!(error instanceof FormatError || (error instanceof Refusal && error.code === 422)))
        throw error;
      problems.push({ file: name, row: line, message: error.message });
    }
  }
  const { references = [] } = tx.types.narrow(
    await lockLatest(tx, dataset.item_id),
    DATASET,
  ).properties;
  const added = [...uuids].filter(
    (uuid) => !references.some(({ publication }) => publication === uuid),
  );
  await write(tx, caller, {
    itemId: dataset.item_id,
    input: { references: [...references, ...added.map((publication) => ({ publication }))] },
  });
  const known = entries.length - added.length - problems.length;
  const parts = [
    `${added.length} new`,
    known > 0 && `${known} there already`,
    problems.length > 0 && `${problems.length} with problems`,
  ];
  return {
    problems,
    log: [
      `${name}: ${count(entries.length, "entry", "entries")}: ${parts.filter(Boolean).join("; ")}.`,
      ...describeAdditions(tx, new Map([[PUBLICATION, listed]]), checkOnly),
    ],
  };
}
