import type { Catalogue } from "#core/catalogue";
import { biosamples } from "./biosamples/catalogue";
import { services } from "./services/catalogue";

export const catalogues: Catalogue[] = [services, biosamples];
