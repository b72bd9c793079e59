// Fields that several of the catalogue's types have.
import { choice, link, list, prose, text, url } from "#core/types/fields";
import type { Field, Fields } from "#core/types/shape";

export const SCHEMA = "https://schema.org/";

export const links = <const Name extends string>(label: string, linkTo: Name, hint?: string) =>
  list(link({ label, linkTo, hint }));

/** Names an item in its address. */
export const nameField = (unique: true | string = true) =>
  text({
    label: "Short name",
    hint: "Part of the record's address.",
    required: true,
    unique,
    max: 100,
    pattern: {
      test: /^[A-Za-z0-9][\w.-]*$/,
      expected: "letters, digits, dots, hyphens or underscores, with no spaces",
    },
  });

export const termId = (label: string, example: string) =>
  text({
    label,
    hint: `From an ontology, like ${example}.`,
    max: 100,
    pattern: {
      test: /^[A-Za-z][\w.-]*:\S+$/,
      expected: `a prefix, a colon and an id, like ${example}`,
    },
  });

export const aliases = {
  ...list(
    text({
      label: "Aliases",
      hint: "Your own names for it, like my-lab:sample1.",
      unique: "alias",
      iri: `${SCHEMA}alternateName`,
      pattern: {
        test: /^[A-Za-z0-9][\w.-]*:[^/\\?#%;]+$/,
        expected: "a prefix, a colon and a name, like my-lab:sample1, without / \\ ? # % or ;",
      },
    }),
  ),
  default: [],
};

export const alternate_accessions = {
  ...list(
    text({
      label: "Earlier accessions",
      unique: "accession",
      guarded: true,
      pattern: { test: /^[A-Z][A-Z0-9_]{3,39}$/, expected: "capital letters and digits" },
    }),
  ),
  default: [],
};

export const description = prose({ label: "Description", iri: `${SCHEMA}description` });
export const webAddress = url({ label: "Web page", iri: `${SCHEMA}url` });
export const dbxrefs = list(
  text({ label: "External identifiers", hint: "Like GEO:SAMN00000000." }),
);
export const documents = links("Documents", "Document");
export const product_id = text({
  label: "Product id",
  hint: "The supplier's catalogue number.",
  iri: `${SCHEMA}productID`,
});
export const submitted_by = link({
  label: "Submitted by",
  linkTo: "User",
  serverDefault: "caller",
  guarded: true,
  iri: `${SCHEMA}creator`,
});
export const organism = link({
  label: "Organism",
  linkTo: "Organism",
  required: true,
  missing: "Choose an organism",
});
export const source = link({
  label: "Source",
  hint: "Who supplied it.",
  linkTo: "Source",
  iri: `${SCHEMA}provider`,
});
export const lab = link({ label: "Lab", linkTo: "Lab", iri: `${SCHEMA}sourceOrganization` });

export const timeUnits = (label: string) =>
  choice({ label, options: ["second", "minute", "hour", "day", "week", "month", "year", "stage"] });
export const sex = (label: string) =>
  choice({
    label,
    options: ["female", "male", "hermaphrodite", "mixed", "unknown"],
    spellings: { f: "female", m: "male" },
  });

/** Text, since it can be a range or "unknown". */
export const amountOfTime = (label: string) =>
  text({ label, hint: "A number, a range such as 12-14, or unknown.", max: 50 });

/** Asked for, and required, once the amount is a number. */
export const unitsOf = <Unit extends string>(
  amount: string,
  field: Field<Unit, false>,
): Field<Unit, false> => ({
  ...field,
  required: true,
  when: (values) => /\d/.test(String(values[amount] ?? "")),
});

export const ownership = {
  lab: { ...lab, required: true, missing: "Choose a lab" },
  award: link({
    label: "Award",
    hint: "The grant that paid for it.",
    linkTo: "Award",
    required: true,
    missing: "Choose an award",
    iri: `${SCHEMA}funding`,
  }),
  aliases,
  submitter_comment: prose({ label: "Submitter's comment" }),
  notes: prose({ label: "Notes" }),
};

/** ENCODE's publications, genetic modifications and antibodies have no type here, so these may point at any item. */
export const references = links("References", "Item");
export const genetic_modifications = links("Genetic modifications", "Item");

type Section = [title: string, fields: Fields];

type FieldsIn<Sections> = Sections extends [[string, infer First], ...infer Rest]
  ? First & FieldsIn<Rest>
  : unknown;
export type NoFields = Record<never, Field>;

/** The steps are made from the fields, so `defineShape` has no names to check in them. */
type InSteps<F> = { fields: F };

function layOut(sections: Section[], unasked: Fields = {}) {
  return {
    fields: Object.assign({}, ...sections.map(([, fields]) => fields), unasked),
    steps: sections.map(([title, fields]) => ({
      id: title.toLowerCase().replaceAll(" ", "-"),
      title,
      fields: Object.keys(fields),
    })),
  };
}

/** The fields and steps of a type. `unasked` fields are left to scripts and imports. */
export const inSteps = <Sections extends Section[], Unasked extends Fields = NoFields>(
  sections: [...Sections],
  unasked?: Unasked,
): InSteps<FieldsIn<Sections> & Unasked> => layOut(sections, unasked);

const unaskedOfOwned = { submitted_by, references };

export type OwnedFields = typeof ownership & typeof unaskedOfOwned;

/** A type that a lab owns ends with a step on that. */
export const owned = <Sections extends Section[], Unasked extends Fields = NoFields>(
  sections: [...Sections],
  unasked?: Unasked,
): InSteps<FieldsIn<Sections> & OwnedFields & Unasked> =>
  layOut([...sections, ["Lab and award", ownership]], { ...unaskedOfOwned, ...unasked });
