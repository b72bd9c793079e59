// The lists that a service's form chooses from.

import { z } from "zod";
import { boolean, email, text, url } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import type { Draft } from "#core/types/values";
import { isOrcid, tidyOrcid } from "#formats/orcid";

const is_active = boolean({
  label: "Offered in forms",
  hint: "Records that use it keep it either way.",
  default: true,
});

export const categoryShape = defineShape({
  name: "ServiceCategory",
  collection: "service-categories",
  title: "Service category",
  plural: "Service categories",
  description: "A kind of service, such as a database or a workflow.",
  fields: { name: text({ label: "Name", max: 100, required: true, unique: true }), is_active },
});

export const centerShape = defineShape({
  name: "ServiceCenter",
  collection: "service-centers",
  title: "Service centre",
  plural: "Service centres",
  description: "A part of the consortium that answers for services.",
  fields: {
    short_name: text({
      label: "Short name",
      max: 50,
      required: true,
      unique: true,
      iri: "https://schema.org/alternateName",
    }),
    full_name: text({
      label: "Full name",
      max: 300,
      required: true,
      iri: "https://schema.org/legalName",
    }),
    website: url({ label: "Website", max: 200, iri: "https://schema.org/url" }),
    is_active,
  },
});

const partnership = {
  is_associated_partner: boolean({
    label: "Stands for any associated partner",
    hint: "Whoever chooses this entry must name the partner in a note.",
    default: false,
  }),
};

export const investigatorShape = defineShape({
  name: "PrincipalInvestigator",
  collection: "principal-investigators",
  title: "Principal investigator",
  plural: "Principal investigators",
  description: "A person who can be named as responsible for a service.",
  fields: {
    first_name: text({
      label: "First name",
      max: 100,
      required: true,
      when: (values: Draft<typeof partnership>) => !values.is_associated_partner,
      iri: "https://schema.org/givenName",
    }),
    last_name: text({
      label: "Last name",
      max: 100,
      required: true,
      iri: "https://schema.org/familyName",
    }),
    email: email({ label: "Email address", visibility: "curators" }),
    institute: text({ label: "Institute", max: 200 }),
    orcid: {
      ...text({ label: "ORCID iD", unique: true }),
      schema: z
        .string("ORCID iD must be text")
        .overwrite(tidyOrcid)
        .refine(
          isOrcid,
          "ORCID iD must be 16 digits whose last one checks the others; look for a typing mistake",
        ),
    },
    is_active,
    ...partnership,
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    ServiceCategory: typeof categoryShape;
    ServiceCenter: typeof centerShape;
    PrincipalInvestigator: typeof investigatorShape;
  }
}
