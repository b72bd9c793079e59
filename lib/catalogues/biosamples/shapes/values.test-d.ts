// A test for the compiler: the fields' types survive being laid out in steps and shared.

import { expectTypeOf } from "vitest";
import type { DraftOf, Link } from "#core/types/values";

expectTypeOf<DraftOf<"Biosample">["donor"]>().toEqualTypeOf<Link<"Donor"> | undefined>();
expectTypeOf<DraftOf<"Biosample">["aliases"]>().toEqualTypeOf<string[] | undefined>();
expectTypeOf<DraftOf<"Donor">["organism"]>().toEqualTypeOf<Link<"Organism"> | undefined>();
expectTypeOf<DraftOf<"HumanDonor">["twin"]>().toEqualTypeOf<Link<"HumanDonor"> | undefined>();
expectTypeOf<DraftOf<"MouseDonor">["genotype"]>().toEqualTypeOf<string | undefined>();
expectTypeOf<DraftOf<"Characterization">["caption"]>().toEqualTypeOf<string | undefined>();
expectTypeOf<DraftOf<"DonorCharacterization">["characterizes"]>().toEqualTypeOf<
  Link<"Donor"> | undefined
>();
expectTypeOf<DraftOf<"Treatment">["amount"]>().toEqualTypeOf<number | undefined>();
expectTypeOf<DraftOf<"User">["submits_for"]>().toEqualTypeOf<Link<"Lab">[] | undefined>();

// @ts-expect-error Only a worm has it
expectTypeOf<DraftOf<"MouseDonor">["outcrossed_strain"]>();
// @ts-expect-error Not every donor has it
expectTypeOf<DraftOf<"Donor">["sex"]>();
