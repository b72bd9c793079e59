import { z } from "zod";
import { serviceShape } from "./service-shape";

/** These are statements to the consortium, so a change is always reviewed. */
const ALWAYS_REVIEWED = ["date_of_entry", "register_as_elixir"];

const exemptable = Object.keys(serviceShape.fields).filter(
  (name) => !ALWAYS_REVIEWED.includes(name),
);

export const serviceSettings = z.strictObject({
  exemptFields: z
    .array(
      z.enum(
        exemptable,
        `must name a field of services, other than ${ALWAYS_REVIEWED.join(" and ")}`,
      ),
    )
    .default([]),
});

export type ServiceSettings = z.output<typeof serviceSettings>;
