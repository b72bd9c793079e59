import type { Catalogue } from "#core/catalogue";
import { Refusal } from "#core/errors";
import type { Site } from "#core/site";
import { capitalised, quoted } from "#core/text";
import {
  type MetadataField,
  type OrganismSettings,
  organismSchema,
  type SequenceSettings,
} from "./settings";
import { SHIPPED_ORGANISMS } from "./shipped-organisms";

export const SEQUENCE = "Sequence";
export const VERSION_COMMENT = "versionComment";

export interface Organism extends OrganismSettings {
  key: string;
  /** The name of its entries' type. */
  type: string;
  /** What processed metadata can hold: the submitted fields, and those that a pipeline works out. */
  processedFields: MetadataField[];
}

const field = (name: string, displayName: string, type: MetadataField["type"]): MetadataField => ({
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
  return [...fields, ...more.filter(({ name }) => !fields.some((own) => own.name === name))];
}

function complete(key: string, settings: OrganismSettings): Organism {
  const metadata = withNew(settings.metadata, [
    field(VERSION_COMMENT, "Comment on this version", "string"),
  ]);
  const measured = settings.segments.flatMap(({ name }) => {
    const of = settings.segments.length > 1 ? ` of ${name}` : "";
    return [
      field(segmentField(settings, "length", name), `Length${of}`, "int"),
      field(segmentField(settings, "nShare", name), `Share of Ns${of}`, "float"),
    ];
  });
  return {
    ...settings,
    key,
    metadata,
    type: key.split("-").map(capitalised).join("") + SEQUENCE,
    processedFields: withNew(metadata, measured),
  };
}

export function buildOrganisms({ organisms }: SequenceSettings): Organism[] {
  const shipped = Object.entries(SHIPPED_ORGANISMS).map(
    ([key, input]) => [key, organismSchema.parse(input)] as const,
  );
  return [...new Map([...shipped, ...Object.entries(organisms)])].flatMap(([key, settings]) =>
    settings ? [complete(key, settings)] : [],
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

export const labelOf = ({ displayName, name }: MetadataField) => displayName ?? name;
