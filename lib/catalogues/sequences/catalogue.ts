import type { Configurable } from "#core/catalogue";
import { sequenceUrls } from "./addresses";
import { entryType, groupType } from "./entry-type";
import type { FormerParts } from "./organisms/former-parts";
import { recallFormerParts } from "./organisms/former-parts";
import { buildOrganisms, SEQUENCE, type SequenceCatalogue } from "./organisms/organisms";
import type { SequenceSettings } from "./organisms/settings";
import { sequenceSettings } from "./organisms/settings";
import { sequenceTasks } from "./processing/tasks";

function build(settings: SequenceSettings, former?: FormerParts): SequenceCatalogue {
  const organisms = buildOrganisms(settings, former);
  return {
    name: "sequences",
    title: "Sequences",
    summary:
      "Pathogen genomes with their sampling details, checked on arrival and versioned after release.",
    main: SEQUENCE,
    menu: { "Review sequences": sequenceUrls.review() },
    types: [
      ...organisms.map((organism) => entryType(organism, settings.accessionPrefix)),
      groupType,
    ],
    abstractTypes: [
      {
        name: SEQUENCE,
        collection: "sequences",
        title: "Sequence",
        plural: "Sequences",
        description: "The genome of a pathogen from one sample, with where and when it was taken.",
      },
    ],
    tasks: sequenceTasks,
    samples: async () => (await import("./demo")).samples,
    settings,
    organisms,
  };
}

export const sequences: Configurable<SequenceSettings, FormerParts> = {
  name: "sequences",
  settings: sequenceSettings.prefault({}),
  build,
  recall: recallFormerParts,
};
