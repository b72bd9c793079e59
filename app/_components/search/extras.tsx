import type { ComponentType } from "react";
import type { Caller } from "#core/access/caller";
import type { Listing } from "#core/frames/listing";
import type { Site } from "#core/site";
import type { AbstractType } from "#core/types/item-type";

export interface ActionProps {
  site: Site;
  caller: Caller;
  collection: AbstractType;
}

/** What a type adds to the listing of its items. */
export interface ListingExtras {
  /** In place of the buttons to submit and import. */
  Actions?: ComponentType<ActionProps>;
  Chart?: ComponentType<{ listing: Listing; address: URL }>;
  /** Facets that the chart shows, and the filters leave out. */
  chartedFacets?: string[];
  /** Addresses by format, in place of the usual report. */
  downloads?(listing: Listing, address: URL): Record<string, string>;
}
