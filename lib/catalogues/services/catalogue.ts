import type { Catalogue } from "#core/catalogue";
import { biotoolsService } from "./biotools/client";
import { syncAllRecords, syncRecord } from "./biotools/sync";
import { edamNotices, edamService, refreshEdam } from "./edam/sync";
import { edamVocabulary } from "./edam/vocabulary";
import { licences } from "./licences";
import { installLists, listTypes } from "./list-types";
import { serviceType } from "./service-type";

export const services: Catalogue = {
  name: "services",
  title: "Services",
  summary:
    "Tools, databases and workflows that the centres run, each reviewed before it is listed.",
  types: [serviceType, ...listTypes],
  vocabularies: [edamVocabulary("topic"), edamVocabulary("operation"), licences],
  outside: [biotoolsService, edamService],
  tasks: [syncRecord, syncAllRecords, refreshEdam],
  install: installLists,
  notices: edamNotices,
};
