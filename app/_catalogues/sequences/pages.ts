import type { CataloguePages } from "#app/_components/catalogue-pages";
import { EntryView } from "./entry/entry-view";
import { sequenceForms } from "./forms";
import { sequenceListing } from "./listing";

export const sequencePages: CataloguePages = {
  items: { Sequence: EntryView },
  listings: { Sequence: sequenceListing },
  forms: sequenceForms,
};
