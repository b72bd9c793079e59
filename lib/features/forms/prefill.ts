import type { Properties } from "#base/json";
import type { Labels, Option } from "#core/types/display";

/** Something that the person should know about one prefilled field. */
export interface Note {
  field: string;
  text: string;
  /** The value was filled in but breaks a rule. The note goes once it is mended. */
  mends?: boolean;
  /** What could take the place of something that was left out, or that breaks a rule. */
  offers?: Option[];
}

/** Answers found elsewhere, which the wizard offers to fill in. */
export interface Prefill {
  source: string;
  title: string;
  values: Properties;
  labels: Labels;
  notes: Note[];
}
