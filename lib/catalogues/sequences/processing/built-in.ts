// The pipeline that runs in the worker.

import { inTransaction, isTx, type Site } from "#core/site";
import { NOTHING_PROCESSED, submittedOf } from "../entries/data";
import type { Entry } from "../entries/entry-shape";
import { loadLetters, totalLength, type Unpack } from "../entries/letters";
import type { Organism } from "../organisms/organisms";
import { bySubmittedSize, withLetters } from "./claims";
import { type Findings, processMetadata } from "./metadata-checks";
import { currentPipelineVersion } from "./pipelines";
import { type Result, storeResults } from "./results";
import { processSequences } from "./sequence-checks";
import { lockUnprocessed } from "./unprocessed";

const AT_A_TIME = 1000;
/** A turn ends early after this many letters, so that long genomes keep nobody waiting. */
const MOST_LETTERS = 10_000_000;

function processEntry(organism: Organism, version: Entry, unpack: Unpack): Result {
  const submitted = withLetters(submittedOf(version), unpack);
  const findings: Findings = { errors: [], warnings: [] };
  const metadata = processMetadata(organism, submitted.metadata, findings);
  const { sequences, ids, measures } = processSequences(
    organism,
    submitted.unalignedNucleotideSequences,
    findings,
  );
  const data = {
    ...NOTHING_PROCESSED,
    metadata: { ...measures, ...metadata },
    unalignedNucleotideSequences: sequences,
    sequenceNameToFastaId: ids,
  };
  return { version, data, ...findings };
}

/** It needs no claims: the entries are locked until their results commit. Says whether there were any. */
function processSome(site: Site, organism: Organism): Promise<boolean> {
  const { pipelineVersion } = organism;
  return inTransaction(site, async (tx) => {
    const current = await currentPipelineVersion(tx, organism);
    const ids = await lockUnprocessed(tx, organism, pipelineVersion, current, AT_A_TIME);
    let letters = 0;
    for await (const versions of bySubmittedSize(tx, ids)) {
      const sequences = versions.flatMap((version) => submittedOf(version).sequences);
      const unpack = await loadLetters(tx, sequences);
      const results = versions.map((version) => processEntry(organism, version, unpack));
      await storeResults(tx, organism, pipelineVersion, results);
      letters += totalLength(sequences);
      if (letters > MOST_LETTERS) break;
    }
    return ids.length > 0;
  });
}

/** Two batches run side by side, so that one computes while the other waits for the database. Says whether there was work. */
export async function processOneTurn(site: Site, organism: Organism): Promise<boolean> {
  const batch = () => processSome(site, organism);
  return (await Promise.all(isTx(site) ? [batch()] : [batch(), batch()])).includes(true);
}

/** Returns when nothing is left. */
export async function runBuiltInPipeline(site: Site, organism: Organism): Promise<void> {
  while (await processOneTurn(site, organism));
}
