import { link, list, text } from "#core/types/fields";
import { defineShape, type Fields } from "#core/types/shape";
import {
  alternate_accessions,
  amountOfTime,
  dbxrefs,
  documents,
  genetic_modifications,
  links,
  type NoFields,
  nameField,
  organism,
  owned,
  SCHEMA,
  sex,
  source,
  timeUnits,
  unitsOf,
  webAddress,
} from "./shared-fields";

export const organismShape = defineShape({
  name: "Organism",
  collection: "organisms",
  title: "Organism",
  plural: "Organisms",
  description: "A species.",
  fields: {
    name: { ...nameField(), hint: "Like human or mouse. Part of the record's address." },
    scientific_name: text({ label: "Scientific name" }),
    taxon_id: text({
      label: "NCBI taxon id",
      required: true,
      pattern: { test: /^\d{1,12}$/, expected: "a number, like 9606" },
    }),
  },
});

const identifiers = {
  dbxrefs,
  external_ids: list(text({ label: "Other registries' ids" })),
  documents,
};

function donor<Kind extends string, Own extends Fields>(
  kind: Kind,
  description: string,
  fields: Own,
) {
  return {
    name: `${kind}Donor` as const,
    collection: `${kind.toLowerCase()}-donors`,
    title: `${kind} donor`,
    plural: `${kind} donors`,
    description,
    ...owned([["The donor", { organism, ...fields, ...identifiers }]], {
      genetic_modifications,
      alternate_accessions,
    }),
  };
}

export const humanDonorShape = defineShape(
  donor("Human", "A person from whom samples were taken. Nothing here may identify them.", {
    sex: sex("Sex"),
    age: amountOfTime("Age"),
    age_units: unitsOf("age", timeUnits("Unit of the age")),
    life_stage: text({
      label: "Life stage",
      suggestions: ["embryonic", "fetal", "newborn", "child", "adult", "unknown"],
    }),
    ethnicity: text({ label: "Ethnicity" }),
    health_status: text({ label: "Health status" }),
    parents: {
      ...list(link({ label: "Parents", linkTo: "HumanDonor" }), 2),
      iri: `${SCHEMA}parent`,
    },
    siblings: { ...links("Siblings", "HumanDonor"), iri: `${SCHEMA}sibling` },
    twin: link({ label: "Twin", linkTo: "HumanDonor" }),
  }),
);

const strain = <Kind extends string, More extends Fields>(kind: Kind, more: More) =>
  donor(kind, `A ${kind.toLowerCase()} strain from which samples were taken.`, {
    strain_name: text({ label: "Strain name" }),
    strain_background: text({ label: "Strain background" }),
    genotype: text({ label: "Genotype", max: 1000 }),
    source,
    url: webAddress,
    parent_strains: links("Parent strains", `${kind}Donor`),
    ...more,
  });

const mouseShape = defineShape(strain("Mouse", {}));
const flyShape = defineShape(strain("Fly", {}));
const wormShape = defineShape(
  strain("Worm", {
    outcrossed_strain: link({ label: "Outcrossed with", linkTo: "WormDonor" }),
    num_times_outcrossed: text({ label: "Times outcrossed", hint: "Like x10." }),
  }),
);

/** As far as they are alike. */
export const strainShapes: ReturnType<typeof strain<string, NoFields>>[] = [
  mouseShape,
  flyShape,
  wormShape,
];

declare module "#core/types/values" {
  interface KnownTypes {
    Organism: typeof organismShape;
    Donor: ReturnType<typeof donor<string, NoFields>>;
    HumanDonor: typeof humanDonorShape;
    MouseDonor: typeof mouseShape;
    FlyDonor: typeof flyShape;
    WormDonor: typeof wormShape;
  }
}
