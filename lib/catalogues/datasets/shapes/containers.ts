import {
  boolean,
  choice,
  file,
  integer,
  link,
  list,
  object,
  prose,
  text,
} from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import { PUBLICATION } from "#features/publications/publication-shape";
import { dataset, licence, persons } from "./fields";
import { DATASET, PROJECT, RELEASE } from "./names";

export const PRIVACIES = {
  authorized: "Restricted to authorized users",
  project: "Restricted to project users",
  registered: "Restricted to registered users",
  public: "Public access",
};

export const projectShape = defineShape({
  name: PROJECT,
  collection: "projects",
  title: "Project",
  plural: "Projects",
  description: "A group of datasets, and of the people who work on them together.",
  fields: {
    name: text({ label: "Name", max: 191, required: true, iri: "https://schema.org/name" }),
    description: prose({ label: "Description", iri: "https://schema.org/description" }),
  },
});

export const datasetShape = defineShape({
  name: DATASET,
  collection: "datasets",
  title: "Dataset",
  plural: "Datasets",
  description:
    "Individuals, vouchers, measurements and media, shared and cited as one publication.",
  fields: {
    name: text({
      label: "Short name",
      max: 50,
      required: true,
      iri: "https://schema.org/alternateName",
    }),
    title: text({
      label: "Title",
      hint: "As it will be cited. An open dataset needs one.",
      max: 191,
      iri: "https://schema.org/name",
    }),
    description: prose({ label: "Description", max: 500, iri: "https://schema.org/description" }),
    authors: persons({ label: "Authors", iri: "https://schema.org/creator" }),
    tags: list(text({ label: "Tags", max: 50, iri: "https://schema.org/keywords" }), 30),
    privacy: choice({
      label: "Privacy",
      question: "Who can read its records",
      hint: "Anyone can see its title and description.",
      options: PRIVACIES,
      default: "authorized",
      required: true,
    }),
    project: link({ label: "Project", linkTo: PROJECT, iri: "https://schema.org/isPartOf" }),
    license: licence({
      hint: "An open dataset needs one; CC BY is usual. GBIF takes only CC0, CC BY and CC BY-NC.",
    }),
    policy: prose({
      label: "Data policy",
      hint: "Any conditions beyond the licence.",
      iri: "https://schema.org/usageInfo",
    }),
    metadata: prose({
      label: "Methods and other metadata",
      hint: "The traits' definitions are added for you.",
      max: 20_000,
    }),
    references: list(
      object({
        label: "References",
        fields: {
          publication: link({
            label: "Publication",
            hint: "Paste a DOI, or create one from BibTeX.",
            linkTo: PUBLICATION,
            required: true,
          }),
          mandatory: boolean({ label: "Whoever uses the data must cite it" }),
        },
      }),
    ),
  },
  steps: [
    {
      id: "about",
      title: "About the dataset",
      fields: ["name", "title", "description", "authors", "tags"],
    },
    {
      id: "access",
      title: "Access and licence",
      fields: ["privacy", "project", "license", "policy"],
    },
    { id: "sources", title: "Methods and references", fields: ["metadata", "references"] },
  ],
});

export const releaseShape = defineShape({
  name: RELEASE,
  collection: "dataset-releases",
  title: "Dataset release",
  plural: "Dataset releases",
  description: "A dataset frozen at one moment. Its download never changes.",
  fields: {
    dataset: dataset(),
    number: integer({ label: "Release", required: true }),
    name: text({ label: "Name", required: true }),
    citation: prose({ label: "Citation", max: 20_000, unsearched: true }),
    file: file({ label: "Darwin Core Archive", accept: "document" }),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    Project: typeof projectShape;
    Dataset: typeof datasetShape & { calculated: { dataset_version: string } };
    DatasetRelease: typeof releaseShape & { calculated: { withdrawal_reason: string } };
  }
}
