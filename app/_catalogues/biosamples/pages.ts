import type { CataloguePages } from "#app/_components/catalogue-pages";

import { biosampleForms } from "./forms";

export const biosamplePages: CataloguePages = { forms: biosampleForms };
