import type { ComponentType } from "react";
import { JobView } from "#components/item/job-view";
import type { ItemPage } from "#core/frames/item-page";
import { ServiceView } from "./services/service-view";

/** The types whose items have a page of their own, by name. */
export const ITEM_VIEWS: Record<string, ComponentType<{ page: ItemPage }>> = {
  Service: ServiceView,
  Job: JobView,
};
