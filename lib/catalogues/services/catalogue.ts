import type { Catalogue, Configurable } from "#core/catalogue";
import { biotoolsService } from "./biotools/client";
import { syncAllRecords, syncRecord } from "./biotools/sync";
import { edamNotices, edamService, refreshEdam } from "./edam/sync";
import { edamVocabulary } from "./edam/vocabulary";
import { licences } from "./licences";
import { installLists, listTypes } from "./list-types";
import { serviceType } from "./service-type";
import type { ServiceSettings } from "./settings";
import { serviceSettings } from "./settings";
import { sources } from "./sources";
import { serviceWorkflow } from "./workflow";

const build = ({ exemptFields }: ServiceSettings): Catalogue => ({
  name: "services",
  title: "Services",
  summary:
    "Tools, databases and workflows that the centres run, each reviewed before it is listed.",
  types: [{ ...serviceType, workflow: { ...serviceWorkflow, exempt: exemptFields } }, ...listTypes],
  vocabularies: [edamVocabulary("topic"), edamVocabulary("operation"), licences],
  outside: [biotoolsService, edamService],
  tasks: [syncRecord, syncAllRecords, refreshEdam],
  install: installLists,
  notices: edamNotices,
  sources,
  samples: async () => (await import("./demo/load")).samples,
});

export const services: Configurable<ServiceSettings> = {
  name: "services",
  settings: serviceSettings.prefault({}),
  build,
};
