import { anyOf, anyone, curators, owner, signedIn } from "#core/access/rules";
import type { Catalogue } from "#core/catalogue";
import { choice, integer, link, prose, text } from "#core/types/fields";
import type { Declaration } from "#core/types/item-type";

const instrument: Declaration = {
  name: "Instrument",
  collection: "instruments",
  title: "Instrument",
  plural: "Instruments",
  description: "A machine that a lab shares with others.",
  fields: {
    model: text({ label: "Model", required: true }),
    kind: choice({ label: "Kind", options: ["microscope", "sequencer"], required: true }),
    lab: link({ label: "Lab", linkTo: "Lab", required: true }),
    year: integer({ label: "Year bought", min: 1950 }),
    door_code: prose({ label: "How to get in", visibility: "insiders" }),
  },
  steps: [
    { id: "machine", title: "The machine", fields: ["model", "kind", "year"] },
    { id: "place", title: "Where it is", fields: ["lab", "door_code"] },
  ],
  versioning: "live",
  accessionLetters: "IN",
  titleOf: ({ model }) => String(model),
  policy: { create: signedIn, read: anyone, edit: anyOf(owner, curators) },
  embedded: ["lab"],
  facets: { kind: "Kind", "lab.title": "Lab" },
  columns: { kind: "Kind", year: "Year bought" },
};

export const instruments: Catalogue = {
  name: "instruments",
  title: "Instruments",
  summary: "Machines that can be booked.",
  types: [instrument],
};
