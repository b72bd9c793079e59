// A test for the compiler, run by `npm run types`. Each expected error must occur, and no other.

import { expectTypeOf } from "vitest";
import type { Json } from "#base/json";
import type { Outcome } from "./data";
import { property } from "./entry-rows";
import type { Entry } from "./entry-shape";

declare const entry: Entry;

expectTypeOf(entry.properties.submitted_at).toEqualTypeOf<string | undefined>();
expectTypeOf(entry.sheets.processing?.result).toEqualTypeOf<Outcome | undefined>();
expectTypeOf(entry.sheets.metadata?.anyName).toEqualTypeOf<Json | undefined>();

// @ts-expect-error A misspelt field
entry.properties.submiter;
// @ts-expect-error A misspelt sheet
entry.sheets.procesing;
// @ts-expect-error A misspelt field of a sheet
entry.sheets.processing?.reslt;
// @ts-expect-error A misspelt field in a query
property("submiter");
