import type { ComponentType } from "react";
import { JobView } from "#components/item/job-view";
import type { ListingExtras } from "#components/search/extras";
import type { ItemPage } from "#core/frames/item-page";
import type { Site } from "#core/site";
import { EntryView } from "./sequences/entry/entry-view";
import { sequenceListing } from "./sequences/listing";
import { ServiceView } from "./services/service-view";

/** The types whose items have a page of their own, by name. */
export const ITEM_VIEWS: Record<string, ComponentType<{ page: ItemPage }>> = {
  Service: ServiceView,
  Sequence: EntryView,
  Job: JobView,
};

export const LISTING_EXTRAS: Record<string, ListingExtras> = { Sequence: sequenceListing };

/** A type's own entry in one of these tables, or failing that its base's. */
export const entryFor = <T>({ types }: Site, table: Record<string, T>, name: string) =>
  (types.findConcrete(name)?.lineage ?? [name]).map((each) => table[each]).find(Boolean);
