import { Readable } from "node:stream";
import type { Caller } from "#core/access/caller";
import type { Demo } from "#core/catalogue";
import { stageUpload } from "#core/files/uploads";
import { PUBLICATION } from "#core/publications/publication-shape";
import type { Input } from "#core/store/plan";
import type { Version } from "#core/store/versions";
import { write } from "#core/store/write";
import { MODEL } from "../model-shape";
import { revisionOf } from "../revisions";
import { BEGIN_CURATION } from "../workflow";
import { type SampleModel, sampleSbml } from "./sample-sbml";
import { INTERFERON, REPLICATION, TRANSMISSION, TRANSMISSION_REFITTED } from "./samples";

const PAPER = {
  title: "A sample paper on how a virus circulates in a wetland",
  authors: ["Sample S", "Example C"],
  journal: "Journal of Examples",
  year: 2026,
  url: "https://example.org/sample-paper",
};

export const loadSampleModels: Demo = async (tx, { submitter, curator }) => {
  const fileOf = (model: SampleModel) =>
    stageUpload(tx, submitter, {
      type: MODEL,
      field: "file",
      fileName: `${model.id}.xml`,
      body: Readable.from([Buffer.from(sampleSbml(model))]),
    });
  const upload = async (model: SampleModel, input: Input) =>
    (await write(tx, submitter, { type: MODEL, input: { ...input, file: await fileOf(model) } }))
      .after;
  const act = (caller: Caller, { item_id }: Version, action: string) =>
    write(tx, caller, { itemId: item_id, action });

  const paper = (await write(tx, submitter, { type: PUBLICATION, input: PAPER })).after;
  const transmission = await upload(TRANSMISSION, {
    description:
      "An invented model of how West Nile virus passes between the mosquitoes and birds of a wetland.",
    publications: [paper.uuid],
  });
  const comment = "Added waning immunity, and refitted recovery to the second season.";
  await write(
    tx,
    submitter,
    revisionOf(transmission, { file: await fileOf(TRANSMISSION_REFITTED), comment }),
  );
  await act(submitter, transmission, BEGIN_CURATION);
  await act(curator, transmission, "publish");

  const replication = await upload(REPLICATION, {
    description: "An invented model of one round of infection, from entry to assembly.",
  });
  await act(submitter, replication, BEGIN_CURATION);
  await upload(INTERFERON, {
    description: "An invented model that its owner is still working on.",
  });
};
