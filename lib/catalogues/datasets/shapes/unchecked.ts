import type { Json } from "#base/json";
import type { DraftOf } from "#core/types/values";

type Loose<Value> = Value extends number
  ? number | string
  : Value extends string
    ? string
    : Value extends string[]
      ? string[]
      : Value extends (infer Entry)[]
        ? { [Name in keyof Entry]?: Json }[]
        : Value;

/** A record as a file gives it, before the check: a number may still be text, and a choice any text. */
export type Unchecked<Name extends string> = {
  [Field in keyof DraftOf<Name>]: Loose<DraftOf<Name>[Field]>;
};
