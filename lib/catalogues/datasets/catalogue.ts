import type { Catalogue } from "#core/catalogue";
import { accessRequestType } from "./access-requests";
import { datasetUrls } from "./addresses";
import { views } from "./api";
import { collectionRequestType } from "./collection-requests";
import { datasetType, projectType } from "./container-types";
import { exportJob } from "./export/export-job";
import { releaseJob } from "./export/release-job";
import { importJob } from "./import/import-job";
import { biocollectionType, locationType, personType, taxonType, traitType } from "./list-types";
import { mediaFile } from "./media-file";
import { SUBJECT } from "./names";
import { checkClaims } from "./person-claims";
import { individualType, measurementType, mediaType, voucherType } from "./record-types";
import { releaseType } from "./releases";
import { userFields } from "./shapes/lists";
import { createWorkspaces } from "./workspaces";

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
