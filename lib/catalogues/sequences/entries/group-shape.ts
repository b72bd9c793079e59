import { email, text } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import type { VersionOf } from "#core/types/values";

export const GROUP = "SubmittingGroup";

export const groupShape = defineShape({
  name: GROUP,
  collection: "submitting-groups",
  title: "Submitting group",
  plural: "Submitting groups",
  description: "People who submit sequences together. Each member can do all that the others can.",
  fields: {
    group_name: text({ label: "Group name", required: true }),
    institution: text({ label: "Institution" }),
    contact_email: email({ label: "Contact email", visibility: "users" }),
    address1: text({ label: "Address, first line" }),
    address2: text({ label: "Address, second line" }),
    city: text({ label: "City" }),
    state: text({ label: "State or region" }),
    postal_code: text({ label: "Postal code" }),
    country: text({ label: "Country" }),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    SubmittingGroup: typeof groupShape;
  }
}

export type Group = VersionOf<"SubmittingGroup">;
