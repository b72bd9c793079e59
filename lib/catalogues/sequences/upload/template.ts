import { csvLine, tsvLine, writeWorkbook, XLSX_TYPE } from "#formats/tables/write";
import { TSV_TYPE } from "../downloads";
import { labelOf, type Organism } from "../organisms";

export async function makeMetadataTemplate(organism: Organism, format: string) {
  const segmented = organism.segments.length > 1;
  const header = [
    "id",
    ...(segmented ? ["fastaIds"] : []),
    ...organism.metadata.map(({ name }) => name),
    "biosample",
  ];
  const name = `${organism.key}-metadata`;
  if (format === "tsv")
    return { name: `${name}.tsv`, type: TSV_TYPE, body: Buffer.from(tsvLine(header)) };
  if (format === "csv")
    return {
      name: `${name}.csv`,
      type: "text/csv; charset=utf-8",
      body: Buffer.from(csvLine(header)),
    };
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
  return {
    name: `${name}.xlsx`,
    type: XLSX_TYPE,
    body: await writeWorkbook([
      { name: "Metadata", rows: [header] },
      { name: "Guide", rows: guide },
    ]),
  };
}
