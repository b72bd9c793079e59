import { Readable } from "node:stream";
import type { Caller } from "#core/access/caller";
import { stageUpload } from "#core/files/uploads";
import type { Input } from "#core/types/change";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { PUBLICATION } from "#features/publications/publication-shape";
import type { Demo, Samples } from "#features/site/demo";
import { daysAgo } from "#features/site/demo";
import { MODEL } from "../model-shape";
import { revisionOf } from "../revisions";
import { BEGIN_CURATION } from "../states";
import { type SampleModel, sampleSbml } from "./sample-sbml";
import {
  DRYING_POND_CELLML,
  INTERFERON,
  LIFE_CYCLE,
  REPLICATION,
  TRANSMISSION,
  TRANSMISSION_REFITTED,
} from "./samples";

const PAPER = {
  title: "A sample paper on how a virus circulates in a wetland",
  authors: ["Sample S", "Example C"],
  journal: "Journal of Examples",
  year: 2026,
  url: "https://example.org/sample-paper",
};

export const loadSampleModels: Demo = async (tx, { submitter, curator }) => {
  const fileOf = (model: SampleModel | string) =>
    stageUpload(tx, submitter, {
      type: MODEL,
      field: "file",
      fileName: typeof model === "string" ? "sample.cellml" : `${model.id}.xml`,
      body: Readable.from([Buffer.from(typeof model === "string" ? model : sampleSbml(model))]),
    });
  const upload = async (days: number, model: SampleModel | string, input: Input) =>
    (
      await write(daysAgo(tx, days), submitter, {
        type: MODEL,
        input: { ...input, file: await fileOf(model) },
      })
    ).after;
  const act = (days: number, caller: Caller, { item_id }: Version, action: string) =>
    write(daysAgo(tx, days), caller, { itemId: item_id, action });

  const lifeCycle = await upload(66, LIFE_CYCLE, {
    description: "An invented model of the four stages of the house mosquito, Culex pipiens.",
  });
  await act(65, submitter, lifeCycle, BEGIN_CURATION);
  await act(58, curator, lifeCycle, "publish");
  const pond = await upload(47, DRYING_POND_CELLML, {
    name: "Sample: a breeding pond that dries out",
    description: "An invented model of how long a pond lasts in summer.",
  });
  await act(45, submitter, pond, BEGIN_CURATION);
  await act(42, curator, pond, "publish");

  const paper = (await write(tx, submitter, { type: PUBLICATION, input: PAPER })).after;
  const transmission = await upload(35, TRANSMISSION, {
    description:
      "An invented model of how West Nile virus passes between the mosquitoes and birds of a wetland.",
    publications: [paper.uuid],
  });
  const comment = "Added waning immunity, and refitted recovery to the second season.";
  await write(
    daysAgo(tx, 22),
    submitter,
    revisionOf(transmission, { file: await fileOf(TRANSMISSION_REFITTED), comment }),
  );
  await act(20, submitter, transmission, BEGIN_CURATION);
  await act(15, curator, transmission, "publish");

  const replication = await upload(8, REPLICATION, {
    description: "An invented model of one round of infection, from entry to assembly.",
  });
  await act(6, submitter, replication, BEGIN_CURATION);
  await upload(2, INTERFERON, {
    description: "An invented model that its owner is still working on.",
  });
};

export const samples: Samples = {
  load: loadSampleModels,
  files: () => ({ "model.xml": sampleSbml(TRANSMISSION) }),
};
