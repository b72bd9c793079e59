import type { Assist } from "#components/wizard/prefill-offer";
import { biotoolsAssist } from "./services/biotools-assist";

/** The types whose wizard can fill itself in from elsewhere, by name. */
export const ASSISTS: Record<string, Assist> = { Service: biotoolsAssist };
