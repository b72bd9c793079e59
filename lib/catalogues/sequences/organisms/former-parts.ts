// Fields, segments and genes that have left the settings, while entries still hold them. Nothing
// new gets them, but pages, searches and downloads keep them.
import { sql } from "kysely";
import { readState, writeState } from "#core/settings/state";
import type { Site } from "#core/site";
import { type Organism, type Parts, plainField, sequencesOf } from "./organisms";
import type { MetadataField } from "./settings";

/** By organism's key. */
export type FormerParts = Record<string, Parts>;

type Held = { part: keyof Parts; name: string; kind: string };

const TYPES: Record<string, MetadataField["type"]> = { number: "number", boolean: "boolean" };

/** Reads every entry of the organism. */
async function findHeld({ db }: Site, { type }: Organism): Promise<Held[]> {
  const { rows } = await sql<Held>`
    select part, key as name, max(jsonb_typeof(value)) as kind from (
      select part, map from versions v join contents c on c.version_id = v.id,
        lateral (values ('metadata', sheets -> 'metadata'), ('external', sheets -> 'external')) maps (part, map)
      where v.type = ${type}
      union all
      select part, map from versions v join sequence_results r on r.version_id = v.id,
        lateral (values ('segments', data -> 'unalignedNucleotideSequences'), ('segments', data -> 'alignedNucleotideSequences'),
          ('genes', data -> 'alignedAminoAcidSequences')) maps (part, map)
      where v.type = ${type} and outcome <> 'HAS_ERRORS'
    ) held, jsonb_each(map) group by 1, 2 order by 1, 2`.execute(db);
  return rows;
}

/** Only what describes a value, not what judges a new one. */
const described = ({ name, displayName, type, definition, partial }: MetadataField) => ({
  ...plainField(name, displayName, type),
  definition,
  partial,
});

const partsOf = ({ processedFields, externalMetadata, segments, genes }: Organism): Parts => ({
  metadata: processedFields.map(described),
  external: externalMetadata.map(described),
  segments: segments.map(({ name }) => name),
  genes: genes.map(({ name }) => name),
});

/** The parts that the settings had when they were last seen, and those that they had lost by then. */
type Remembered = { parts: Parts; former: Parts };

function formerOf(held: Held[], parts: Parts, before?: Remembered): Parts {
  const fields = (part: "metadata" | "external") =>
    held
      .filter((each) => each.part === part && !parts[part].some(({ name }) => name === each.name))
      .map(
        ({ name, kind }) =>
          [...(before?.parts[part] ?? []), ...(before?.former[part] ?? [])].find(
            (field) => field.name === name,
          ) ?? plainField(name, undefined, TYPES[kind] ?? "string"),
      );
  const regions = (part: "segments" | "genes") =>
    held
      .filter((each) => each.part === part && !parts[part].includes(each.name))
      .map(({ name }) => name);
  return {
    metadata: fields("metadata"),
    external: fields("external"),
    segments: regions("segments"),
    genes: regions("genes"),
  };
}

async function recall(site: Site, organism: Organism): Promise<Parts> {
  const key = `organism-parts:${organism.type}`;
  const stored = await readState(site, key);
  const before: Remembered | undefined = stored ? JSON.parse(stored) : undefined;
  const parts = partsOf(organism);
  if (before && JSON.stringify(before.parts) === JSON.stringify(parts)) return before.former;
  const former = formerOf(await findHeld(site, organism), parts, before);
  await writeState(site, key, JSON.stringify({ parts, former }));
  return former;
}

/** The entries are read only after the settings have changed. */
export async function recallFormerParts(site: Site): Promise<FormerParts> {
  const found: FormerParts = {};
  for (const organism of sequencesOf(site).organisms) {
    const former = await recall(site, organism);
    if (Object.values(former).flat().length > 0) found[organism.key] = former;
  }
  return found;
}
