import {
  boolean,
  choice,
  email,
  file,
  integer,
  link,
  list,
  object,
  prose,
  term,
  text,
} from "#core/types/fields";
import { defineShape, type Fields } from "#core/types/shape";
import { PUBLICATION } from "#features/publications/publication-shape";

export const MODEL = "Model";
export const MODEL_FILE = "model";
export const IDENTIFIERS = "identifiers";
export const MOST_ANNOTATIONS = 50_000;

/** The BioModels qualifiers, as they read in a sentence. */
export const QUALIFIERS = {
  is: "is",
  isVersionOf: "is a version of",
  hasVersion: "has the version",
  isPartOf: "is part of",
  hasPart: "has the part",
  hasProperty: "has the property",
  isPropertyOf: "is a property of",
  hasTaxon: "has the taxon",
  occursIn: "occurs in",
  isHomologTo: "is homologous to",
  encodes: "encodes",
  isEncodedBy: "is encoded by",
  isDerivedFrom: "is derived from",
  isDescribedBy: "is described by",
  isInstanceOf: "is an instance of",
  hasInstance: "has the instance",
};

const computed = true;

/** What belongs to one upload. The next revision does not inherit it. */
export const revisionFields = {
  comment: prose({
    label: "Comment",
    hint: "It stays with this revision, like a commit message.",
    max: 2000,
  }),
  minor: boolean({ label: "Minor revision", hint: "Nothing that would change a simulation." }),
  confirm_unrelated: boolean({ label: "Confirmed as a replacement" }),
} satisfies Fields;

const fromTheFile = {
  format: choice({ label: "Format", options: ["SBML", "CellML", "NeuroML"], computed }),
  format_version: text({ label: "Format version", computed }),
  container: text({ label: "Packed as", computed }),
  model_id: text({ label: "Identifier in the file", computed }),
  species_count: integer({ label: "Species", computed }),
  reaction_count: integer({ label: "Reactions", computed }),
  parameter_count: integer({ label: "Parameters", computed }),
  component_count: integer({ label: "Components", computed }),
  variable_count: integer({ label: "Variables", computed }),
  annotations: list(
    term({ label: "Annotations", vocabulary: IDENTIFIERS, computed }),
    MOST_ANNOTATIONS,
  ),
  warnings: list(prose({ label: "Warnings", max: 1500, unsearched: true, computed })),
};

export const modelShape = defineShape({
  name: MODEL,
  collection: "models",
  title: "Model",
  plural: "Models",
  description: "A computational model in SBML, CellML or NeuroML, with all of its revisions.",
  fields: {
    file: file({
      label: "Model file",
      hint: "SBML, CellML or NeuroML 2, gzipped or not, or a COMBINE archive. It is checked at once.",
      missing: "Choose a model file",
      accept: MODEL_FILE,
      required: true,
    }),
    name: text({
      label: "Name",
      hint: "Left empty, it is taken from the file.",
      iri: "https://schema.org/name",
    }),
    description: prose({ label: "Description", iri: "https://schema.org/description" }),
    publications: list(
      link({
        label: "Publications",
        hint: "Paste a PubMed ID or a DOI, or search by title.",
        linkTo: PUBLICATION,
        iri: "https://schema.org/citation",
      }),
      50,
    ),
    added_annotations: list(
      object({
        label: "Added annotations",
        question: "Further annotations",
        hint: "Those in the file need not be repeated.",
        fields: {
          subject: text({
            label: "Element",
            hint: "The id of a species or the like. Left empty, the whole model.",
          }),
          qualifier: choice({ label: "Relation", options: QUALIFIERS, required: true }),
          resource: text({
            label: "Identifier",
            hint: "Like GO:0000278, or an identifiers.org address.",
            required: true,
          }),
        },
      }),
    ),
    additional_files: list(
      object({
        label: "Additional files",
        hint: "Such as a simulation, a figure or a script.",
        fields: {
          file: file({ label: "File", accept: "document", required: true }),
          description: text({ label: "What it is" }),
        },
      }),
      50,
    ),
    ...revisionFields,
    submitter_name: text({
      label: "Submitter",
      question: "Your name",
      autocomplete: "name",
      required: true,
    }),
    submitter_email: email({
      label: "Submitter's email address",
      question: "Your email address",
      autocomplete: "email",
      visibility: "sealed",
      required: true,
    }),
    submitted_by: link({
      label: "Submitter's account",
      linkTo: "User",
      serverDefault: "caller",
      guarded: true,
    }),
    uploaded_by: link({ label: "Uploaded by", linkTo: "User", computed }),
    uploaded_at: { ...text({ label: "Uploaded", computed }), kind: "date" as const },
    ...fromTheFile,
  },
  steps: [
    { id: "file", title: "The model file", fields: ["file", "comment"] },
    { id: "about", title: "About the model", fields: ["name", "description", "publications"] },
    {
      id: "extras",
      title: "Annotations and files",
      fields: ["added_annotations", "additional_files"],
    },
    {
      id: "you",
      title: "The submitter",
      intro:
        "Without an account, the curators take charge of the model and write to you about it. Sign in first if you want to revise or share it.",
      fields: ["submitter_name", "submitter_email"],
    },
  ],
});

declare module "#core/types/values" {
  interface KnownTypes {
    Model: typeof modelShape;
  }
}
