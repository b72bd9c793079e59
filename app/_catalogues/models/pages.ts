import type { CataloguePages } from "#app/_components/catalogue-pages";
import { modelForms } from "./forms";
import { ModelView } from "./model-view";
import { ModelChanges } from "./review-panel";
import { ModelSharing } from "./sharing-view";

export const modelPages: CataloguePages = {
  items: { Model: ModelView },
  reviews: { Model: ModelChanges },
  sharing: { Model: ModelSharing },
  forms: modelForms,
};
