import type { ComponentType } from "react";
import { CorrectionView, ProposedChanges } from "#components/item/correction";
import type { ViewProps } from "#components/item/item-frame";
import { JobView } from "#components/item/job-view";
import type { ListingExtras } from "#components/search/extras";
import type { Site } from "#core/site";
import type { KnownTypes } from "#core/types/values";
import type { Version } from "#core/types/version";
import { DatasetView } from "./datasets/dataset-view";
import { datasetListing } from "./datasets/listing";
import { MediaView } from "./datasets/media";
import { PersonView } from "./datasets/person-view";
import { ReleaseView } from "./datasets/release-view";
import { RequestItems, RequestView } from "./datasets/request-items";
import { DatasetSharing } from "./datasets/sharing-view";
import { BiocollectionView, SubjectView } from "./datasets/subject-view";
import { ModelView } from "./models/model-view";
import { ModelChanges } from "./models/review-panel";
import { ModelSharing } from "./models/sharing-view";
import { EntryView } from "./sequences/entry/entry-view";
import { sequenceListing } from "./sequences/listing";
import { ServiceView } from "./services/service-view";

/** The types whose items have a page of their own, by name. */
const itemViews: { [Name in keyof KnownTypes]?: ComponentType<ViewProps<Name>> } & Record<
  string,
  unknown
> = {
  Service: ServiceView,
  Sequence: EntryView,
  Model: ModelView,
  Dataset: DatasetView,
  DatasetRelease: ReleaseView,
  Subject: SubjectView,
  Media: MediaView,
  Biocollection: BiocollectionView,
  BiocollectionRequest: RequestView,
  Job: JobView,
  Correction: CorrectionView,
  Person: PersonView,
};

export const ITEM_VIEWS = itemViews as Record<string, ComponentType<ViewProps>>;

type Panels = Record<string, ComponentType<{ version: Version }>>;

/** What a type adds to the top of the page on which it is reviewed. */
export const REVIEW_PANELS: Panels = {
  Model: ModelChanges,
  BiocollectionRequest: RequestItems,
  Correction: ProposedChanges,
};

export const SHARING_VIEWS: Panels = { Model: ModelSharing, Dataset: DatasetSharing };

export const LISTING_EXTRAS: Record<string, ListingExtras> = {
  Sequence: sequenceListing,
  Dataset: datasetListing,
};

/** A type's own entry in one of these tables, or failing that its base's. */
export const entryFor = <T>({ types }: Site, table: Record<string, T>, name: string) =>
  (types.findConcrete(name)?.lineage ?? [name]).map((each) => table[each]).find(Boolean);
