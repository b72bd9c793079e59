import type { ComponentType } from "react";
import type { CataloguePages } from "#app/_components/catalogue-pages";
import { CorrectionView, ProposedChanges } from "#components/item/correction";
import type { ViewProps } from "#components/item/item-frame";
import { JobView } from "#components/item/job-view";
import type { Site } from "#core/site";
import { biosamplePages } from "./biosamples/pages";
import { datasetPages } from "./datasets/pages";
import { modelPages } from "./models/pages";
import { sequencePages } from "./sequences/pages";
import { servicePages } from "./services/pages";

/** The pages' one list. A catalogue that is content with the usual pages needs no entry. */
const PAGES: CataloguePages[] = [
  servicePages,
  biosamplePages,
  sequencePages,
  modelPages,
  datasetPages,
  { items: { Job: JobView, Correction: CorrectionView }, reviews: { Correction: ProposedChanges } },
];

export const FORM_KITS = PAGES.flatMap(({ forms }) => forms ?? []);

/** A type's own entry in one of the tables, or failing that its base's. */
export function entryFor<Entry>(
  { types }: Site,
  name: string,
  tableOf: (pages: CataloguePages) => Record<string, Entry> | undefined,
) {
  const lineage = types.findConcrete(name)?.lineage ?? [name];
  return lineage.flatMap((each) => PAGES.flatMap((pages) => tableOf(pages)?.[each] ?? []))[0];
}

/** It is found by the type of the page that it is then given. */
export const itemViewFor = (site: Site, name: string) =>
  entryFor(site, name, ({ items }) => items) as ComponentType<ViewProps> | undefined;
