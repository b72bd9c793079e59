import type { ComponentType } from "react";
import type { KnownTypes } from "#core/types/values";
import type { Version } from "#core/types/version";
import type { ViewProps } from "./item/item-frame";
import type { ListingExtras } from "./search/extras";
import type { LoadFormKit } from "./wizard/form-kit";

export type Panel = ComponentType<{ version: Version }>;

/** What a catalogue shows in its own way. Each table is by the name of a type, or of its base. */
export interface CataloguePages {
  /** In place of an item's usual page. */
  items?: { [Name in keyof KnownTypes]?: ComponentType<ViewProps<Name>> } & Record<string, unknown>;
  /** At the top of the page on which an item is reviewed. */
  reviews?: Record<string, Panel>;
  sharing?: Record<string, Panel>;
  /** A chart and downloads for a listing. */
  listings?: Record<string, ListingExtras>;
  /** From a `"use client"` module: what lets the wizard check values in the browser. */
  forms?: LoadFormKit;
}
