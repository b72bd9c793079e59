import type { Catalogue } from "#core/catalogue";
import { views } from "./api";
import { datasetType, projectType } from "./container-types";
import { exportJob } from "./export/export-job";
import { importJob } from "./import/import-job";
import {
  biocollectionType,
  locationType,
  personType,
  taxonType,
  traitType,
} from "./lists/list-types";
import { checkClaims } from "./lists/person-claims";
import { mediaFile } from "./records/media-file";
import { individualType, measurementType, mediaType, voucherType } from "./records/record-types";
import { createWorkspaces } from "./records/workspaces";
import { releaseJob } from "./releases/release-job";
import { releaseType } from "./releases/release-type";
import { accessRequestType } from "./requests/access-requests";
import { collectionRequestType } from "./requests/collection-requests";
import { datasetUrls } from "./shapes/addresses";
import { userFields } from "./shapes/lists";
import { SUBJECT } from "./shapes/names";

export const datasets: Catalogue = {
  name: "datasets",
  title: "Datasets",
  summary:
    "Biodiversity data, from individuals and vouchers to measurements and media, shared on their owners' terms.",
  access:
    "An administrator can make you a full user, who may create datasets. Until then, your own workspace is open to you.",
  menu: { "My workspace": datasetUrls.workspace },
  types: [
    datasetType,
    projectType,
    individualType,
    voucherType,
    measurementType,
    mediaType,
    personType,
    taxonType,
    locationType,
    traitType,
    biocollectionType,
    releaseType,
    accessRequestType,
    collectionRequestType,
  ],
  abstractTypes: [
    {
      name: SUBJECT,
      collection: "subjects",
      title: "Subject",
      plural: "Subjects",
      description: "An individual, a voucher, a location or a taxon.",
    },
  ],
  users: { fields: userFields, curated: ["person"], prepare: checkClaims },
  fileKinds: [mediaFile],
  jobKinds: [importJob, exportJob, releaseJob],
  welcome: createWorkspaces,
  views,
  samples: async () => (await import("./demo/load")).samples,
};
