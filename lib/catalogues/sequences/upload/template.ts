import { writeTemplate } from "#features/imports/template";
import { labelOf, type Organism } from "../organisms/organisms";

export function makeMetadataTemplate(organism: Organism, format: string) {
  const segmented = organism.segments.length > 1;
  const header = [
    "id",
    ...(segmented ? ["fastaIds"] : []),
    ...organism.metadata.map(({ name }) => name),
    "biosample",
  ];
  const guide = [
    ["Column", "Meaning", "Required", "What to enter"],
    [
      "id",
      "Your name for the sample",
      "Yes",
      segmented ? "No spaces." : "No spaces. The same as in the FASTA header.",
    ],
    ...(segmented
      ? [
          [
            "fastaIds",
            "Its records in the FASTA file",
            "Yes",
            `Separated by spaces, each ending in ${organism.segments.map((segment) => `_${segment.name}`).join(", ")}.`,
          ],
        ]
      : []),
    ...organism.metadata.map((field) => [
      field.name,
      labelOf(field),
      field.required ? "Yes" : "",
      field.definition ?? field.options?.join(", ") ?? field.type,
    ]),
    ["biosample", "The sample's record in this registry", "", "Its accession or alias."],
  ];
  return writeTemplate(
    { name: `${organism.key}-metadata`, sheet: "Metadata", header, guide },
    format,
  );
}
