import { own, remembered, unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { capitalised, quoted } from "#base/text";
import type { Catalogue } from "#core/catalogue";
import type { Site } from "#core/site";
import {
  type MetadataField,
  type OrganismSettings,
  organismSchema,
  type SequenceSettings,
} from "./settings";
import { SHIPPED_ORGANISMS } from "./shipped-organisms";

export const SEQUENCE = "Sequence";
export const VERSION_COMMENT = "versionComment";

/** The field whose names a citation gives. */
export const CITED_AUTHORS = "authors";

/** What an entry's processed data is made of. */
export interface Parts {
  metadata: MetadataField[];
  external: MetadataField[];
  segments: string[];
  genes: string[];
}

export interface Organism extends OrganismSettings {
  key: string;
  /** The name of its entries' type. */
  type: string;
  /** What processed metadata can hold: the submitted fields, and those that a pipeline works out. */
  processedFields: MetadataField[];
  /** What has left the settings, and older entries still hold. */
  former: Parts;
}

export const plainField = (
  name: string,
  displayName: string | undefined,
  type: MetadataField["type"],
): MetadataField => ({
  name,
  displayName,
  type,
  required: false,
  partial: false,
  facet: false,
});

/** With several segments, each has its own, as `length_L`. */
export const segmentField = (
  { segments }: OrganismSettings,
  name: "length" | "nShare",
  segment: string,
) => (segments.length > 1 ? `${name}_${segment}` : name);

function withNew(fields: MetadataField[], more: MetadataField[]): MetadataField[] {
  return [...fields, ...more.filter(({ name }) => !fields.some((each) => each.name === name))];
}

const NO_PARTS: Parts = { metadata: [], external: [], segments: [], genes: [] };

function complete(key: string, settings: OrganismSettings, former = NO_PARTS): Organism {
  const metadata = withNew(settings.metadata, [
    plainField(VERSION_COMMENT, "Comment on this version", "string"),
  ]);
  const measured = settings.segments.flatMap(({ name }) => {
    const of = settings.segments.length > 1 ? ` of ${name}` : "";
    return [
      plainField(segmentField(settings, "length", name), `Length${of}`, "int"),
      plainField(segmentField(settings, "nShare", name), `Share of Ns${of}`, "float"),
    ];
  });
  return {
    ...settings,
    key,
    former,
    metadata,
    type: key.split("-").map(capitalised).join("") + SEQUENCE,
    processedFields: withNew(metadata, measured),
  };
}

export function buildOrganisms(
  { organisms }: SequenceSettings,
  former: Record<string, Parts> = {},
): Organism[] {
  const shipped = Object.entries(SHIPPED_ORGANISMS).map(
    ([key, input]) => [key, organismSchema.parse(input)] as const,
  );
  return [...new Map([...shipped, ...Object.entries(organisms)])].flatMap(([key, settings]) =>
    settings ? [complete(key, settings, own(former, key))] : [],
  );
}

export interface SequenceCatalogue extends Catalogue {
  settings: SequenceSettings;
  organisms: Organism[];
}

export function sequencesOf({ catalogues }: Site): SequenceCatalogue {
  const found = catalogues.find(
    (catalogue): catalogue is SequenceCatalogue => "organisms" in catalogue,
  );
  if (!found) throw new Error("This site has no sequences catalogue");
  return found;
}

/** By its key, or by the name of its entries' type. */
export function findOrganism(site: Site, name: string): Organism {
  const { organisms } = sequencesOf(site);
  const organism = organisms.find(({ key, type }) => key === name || type === name);
  if (!organism)
    throw new Refusal(
      400,
      `There is no organism ${quoted(name)}. They are: ${organisms.map(({ key }) => key).join(", ")}.`,
    );
  return organism;
}

/** All that entries may hold: what the settings name, then what they no longer do. */
export const heldParts = remembered(
  ({ processedFields, externalMetadata, segments, genes, former }: Organism): Parts => ({
    metadata: withNew(processedFields, former.metadata),
    external: withNew(externalMetadata, former.external),
    segments: unique([...segments.map(({ name }) => name), ...former.segments]),
    genes: unique([...genes.map(({ name }) => name), ...former.genes]),
  }),
);

export const labelOf = ({ displayName, name }: MetadataField) => displayName ?? name;
