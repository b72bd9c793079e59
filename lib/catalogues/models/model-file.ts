// A model file on its way in, and what is known of one that is stored.

import { digestOf } from "#base/slices";
import { count } from "#base/text";
import { loadReading } from "#core/files/intake";
import type { FileKind } from "#core/files/kinds";
import type { Site } from "#core/site";
import type { DraftOf, VersionOf } from "#core/types/values";
import { checkModel } from "#formats/modelling/checker";
import { describeFinding, type Reading } from "#formats/modelling/reading";
import { MODEL_FILE } from "./model-shape";
import type { ModelSettings } from "./settings";

const MEDIA_TYPES = {
  SBML: "application/sbml+xml",
  CellML: "application/cellml+xml",
  NeuroML: "application/xml",
  gzip: "application/gzip",
  "COMBINE archive": "application/zip",
};

const storedReading = async (site: Site, hash: string) =>
  (await loadReading(site, MODEL_FILE, hash)) as Reading | undefined;

export const fileHashOf = ({ file }: DraftOf<"Model">) => file?.sha256 ?? "";

export async function readingOf(site: Site, { properties }: VersionOf<"Model">): Promise<Reading> {
  const reading = await storedReading(site, fileHashOf(properties));
  if (!reading) throw new Error("A model's file was stored without its reading");
  return reading;
}

export const countOf = ({ parts }: Reading, kind: string) =>
  parts.filter((part) => part.kind === kind).length;

function remarksOn(reading: Reading): string[] {
  const { format, version, name, id, warnings, annotations } = reading;
  const verdict =
    format === "NeuroML" ? "NeuroML 2, sound in structure" : `Valid ${format} ${version}`;
  const found = [
    name ?? id,
    format === "SBML" && count(countOf(reading, "Species"), "species", "species"),
    format === "SBML" && count(countOf(reading, "Reactions"), "reaction"),
    count(annotations.length, "annotation"),
  ];
  return [`${verdict}: ${found.filter(Boolean).join(", ")}.`, ...warnings.map(describeFinding)];
}

function check(bytes: Buffer, settings: ModelSettings, sender?: string): Promise<Reading> {
  const { unpackedBytes, checkSeconds: seconds, checkMegabytes: memoryMegabytes } = settings;
  return checkModel(bytes, { unpackedBytes, seconds, memoryMegabytes }, sender);
}

export const modelFile = (settings: ModelSettings): FileKind => ({
  name: MODEL_FILE,
  slow: true,
  limit: () => settings.fileBytes,
  async inspect(site, { bytes, download, sender }) {
    const reading =
      (await storedReading(site, await digestOf("sha256", bytes))) ??
      (await check(bytes, settings, sender));
    return {
      bytes,
      download: download || "model",
      type: MEDIA_TYPES[reading.container ?? reading.format],
      reading,
      remarks: remarksOn(reading),
    };
  },
});
