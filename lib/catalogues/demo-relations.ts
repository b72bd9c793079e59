// The sample story's threads between catalogues: a mosquito, its virus, a model of it, and the tools.

import { sql } from "kysely";
import { loadVersions } from "#core/records/versions";
import { relate } from "#features/relations/relations";
import type { Demo } from "#features/site/demo";

const MODEL = "Sample: virus transmission between mosquitoes and birds";
const DATASET = "Sample: mosquitoes of a river delta, 2025";
const SEQUENCE = "sample-west-nile-1";

const PAIRS = [
  [MODEL, DATASET],
  [MODEL, SEQUENCE],
  [SEQUENCE, "M-010"],
  ["FluxGarden", MODEL],
  ["CladeWatch", SEQUENCE],
  ["Saltmarsh Atlas", DATASET],
];

export const loadSampleRelations: Demo = async (tx, { admin }) => {
  const titled = async (title = "") =>
    (await loadVersions(tx, sql`c.title = ${title} and v.latest`))[0];
  for (const [from, to] of PAIRS) {
    // The settings may have other organisms than the story's.
    const [one, other] = [await titled(from), await titled(to)];
    if (one && other) await relate(tx, admin, one, other.uuid);
  }
};
