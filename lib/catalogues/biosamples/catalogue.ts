import type { Catalogue } from "#core/catalogue";
import { membershipsFromUsers } from "./lab-members";
import { biosampleType, ownedTypes } from "./owned-types";
import { userFields } from "./shapes/people";
import { sharedTypes } from "./shared-types";

export const biosamples: Catalogue = {
  name: "biosamples",
  title: "Biosamples",
  summary: "Tissues and cells, linked to their donors, treatments and protocols.",
  access:
    "Biosamples are submitted by the members of a lab. Ask your lab's administrator, or the site's, to add you.",
  types: [biosampleType, ...ownedTypes, ...sharedTypes],
  abstractTypes: [
    {
      name: "Donor",
      collection: "donors",
      title: "Donor",
      plural: "Donors",
      description: "A person or a strain from which samples were taken.",
    },
    {
      name: "Characterization",
      collection: "characterizations",
      title: "Characterisation",
      plural: "Characterisations",
      description: "Evidence that a biosample or a donor is what it is said to be.",
    },
  ],
  users: { fields: userFields, afterWrite: membershipsFromUsers },
  samples: async () => (await import("./demo")).samples,
};
