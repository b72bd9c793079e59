import { mapInSlices } from "#base/slices";
import type { Vocabulary } from "#core/types/vocabulary";
import {
  addressOfTerm,
  compactIdentifier,
  normaliseIdentifier,
} from "#formats/modelling/identifiers";
import { IDENTIFIERS } from "./model-shape";

/** Any identifier is a term. Being a vocabulary is what lets a search spell one in any way. */
export const identifiers: Vocabulary = {
  name: IDENTIFIERS,
  noun: "identifier",
  normalise: normaliseIdentifier,
  identifies: (text) => compactIdentifier(text) !== undefined,
  lookup: (_db, values) =>
    mapInSlices(values, (value) => ({ value, label: value, href: addressOfTerm(value) })),
  search: async () => [],
};
