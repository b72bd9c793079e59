// The pipeline that runs in the worker.
import { inTransaction, isTx, type Site } from "#core/site";
import type { Version } from "#core/store/versions";
import { NOTHING_PROCESSED, submittedOf } from "../data";
import { loadLetters, type Unpack } from "../letters";
import type { Organism } from "../organisms";
import { bySubmittedSize, lockUnprocessed, withLetters } from "./claims";
import { type Findings, processMetadata } from "./metadata-checks";
import { holdPipelineVersion } from "./pipelines";
import { type Result, storeResults } from "./results";
import { processSequences } from "./sequence-checks";

const AT_A_TIME = 1000;

function processEntry(organism: Organism, version: Version, unpack: Unpack): Result {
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

/** It needs no claims: the entries are locked until their results commit. Returns how many it took. */
function processSome(site: Site, organism: Organism): Promise<number> {
  const { pipelineVersion } = organism;
  return inTransaction(site, async (tx) => {
    const current = await holdPipelineVersion(tx, organism);
    // Another pipeline has taken over.
    if (pipelineVersion < current) return 0;
    const ids = await lockUnprocessed(
      tx,
      organism,
      pipelineVersion,
      pipelineVersion === current,
      AT_A_TIME,
    );
    for await (const versions of bySubmittedSize(tx, ids)) {
      const unpack = await loadLetters(
        tx,
        versions.flatMap((version) => submittedOf(version).sequences),
      );
      await storeResults(
        tx,
        organism,
        pipelineVersion,
        pipelineVersion === current,
        versions.map((version) => processEntry(organism, version, unpack)),
      );
    }
    return ids.length;
  });
}

/** Returns when nothing is left. Two run side by side, so that one computes while the other waits for the database. */
export async function runBuiltInPipeline(site: Site, organism: Organism): Promise<void> {
  const drain = async () => {
    while ((await processSome(site, organism)) > 0);
  };
  await Promise.all(isTx(site) ? [drain()] : [drain(), drain()]);
}
