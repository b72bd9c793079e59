import type { CataloguePages } from "#app/_components/catalogue-pages";
import { serviceForms } from "./forms";
import { ServiceView } from "./service-view";

export const servicePages: CataloguePages = {
  items: { Service: ServiceView },
  forms: serviceForms,
};
