import type { Catalogue } from "#core/catalogue";
import { services } from "./services/catalogue";

export const catalogues: Catalogue[] = [services];
