import type { Properties } from "#base/json";
import { boolean, choice, link, list, object, pastDate, prose, text } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import { dataset } from "./fields";
import { ACCESS_REQUEST, BIOCOLLECTION, COLLECTION_REQUEST, SUBJECT, TAXON } from "./names";

export const accessRequestShape = defineShape({
  name: ACCESS_REQUEST,
  collection: "access-requests",
  title: "Request for access",
  plural: "Requests for access",
  description: "Asks a restricted dataset's administrators for the right to read it.",
  fields: {
    dataset: dataset({ hint: undefined }),
    use: choice({
      label: "Intended use",
      options: { exploration: "To explore the data", publication: "For a publication" },
      required: true,
    }),
    description: prose({
      label: "What you plan to do",
      missing: "Say what you plan to do with the data",
      required: true,
    }),
    accepts_conditions: boolean({
      label: "I accept the dataset's licence and policy",
      missing: "Accept the dataset's licence and policy",
      required: true,
    }),
    requester: link({ label: "Requester", linkTo: "User", serverDefault: "caller", guarded: true }),
  },
});

export const REQUEST_KINDS = {
  register: "Register individuals as vouchers",
  change: "Change vouchers or individuals",
  sample: "Borrow or receive samples",
  data: "Supply data",
};

export const ITEM_STATES = {
  requested: "Requested",
  registered: "Registered",
  applied: "Applied",
  lent: "Lent",
  returned: "Returned",
  donated: "Donated",
  supplied: "Supplied",
  refused: "Refused",
  withdrawn: "Withdrawn",
};

export type ItemState = keyof typeof ITEM_STATES;

const when = ({ kind }: Properties) => kind === "change";

export const collectionRequestShape = defineShape({
  name: COLLECTION_REQUEST,
  collection: "biocollection-requests",
  title: "Request to a biocollection",
  plural: "Requests to biocollections",
  description:
    "Asks the staff of a managed biocollection to register, change, lend or supply something.",
  fields: {
    biocollection: link({ label: "Biocollection", linkTo: BIOCOLLECTION, required: true }),
    kind: choice({
      label: "Request",
      question: "What you ask for",
      missing: "Choose what you ask for",
      options: REQUEST_KINDS,
      required: true,
    }),
    records: list(
      link({
        label: "Records",
        hint: "Individuals to register; otherwise vouchers of this biocollection.",
        linkTo: SUBJECT,
        required: true,
      }),
      200,
    ),
    new_taxon: link({ label: "New taxon", linkTo: TAXON, when }),
    new_tag: text({ label: "New tag", max: 191, when }),
    new_date: pastDate({ label: "New date", when }),
    new_catalog_number: text({ label: "New catalogue number", max: 191, when }),
    new_type_status: text({ label: "New type status", when }),
    new_notes: prose({ label: "New notes", when }),
    message: prose({ label: "Message", missing: "Write a message to the staff", required: true }),
    requester: link({ label: "Requester", linkTo: "User", serverDefault: "caller", guarded: true }),
    items: list(
      object({
        label: "Decisions",
        computed: true,
        fields: {
          record: link({ label: "Record", linkTo: SUBJECT, required: true }),
          state: choice({ label: "State", options: ITEM_STATES, required: true }),
          reason: prose({ label: "Reason" }),
        },
      }),
      200,
    ),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    AccessRequest: typeof accessRequestShape;
    BiocollectionRequest: typeof collectionRequestShape;
  }
}
