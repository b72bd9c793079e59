import { writeTemplate } from "#features/imports/template";
import { columnKey, EXAMPLE_SHEET, GUIDE_SHEET } from "#formats/tables/table";
import { type SheetColumn, writeWorkbook } from "#formats/tables/write-workbook";
import { labelOf, type Organism } from "../organisms/organisms";

interface Column extends SheetColumn {
  name: string;
  meaning: string;
  heading?: string;
  help: string;
  example?: string;
}

const EXAMPLES: Record<string, string> = {
  date: "2024-03-27",
  authors: "Example, Ada; Sample, Ben",
  int: "30",
  float: "98.5",
  number: "98.5",
};

function metadataColumn(organism: Organism, field: Organism["metadata"][number]): Column {
  const meaning = labelOf(field);
  const key = columnKey(field.displayName ?? field.name);
  const namesakes = organism.metadata.filter(({ name, displayName = name }) =>
    [name, displayName].map(columnKey).includes(key),
  );
  const options = field.type === "boolean" ? ["true", "false"] : field.options;
  return {
    name: field.name,
    meaning,
    heading: namesakes.length === 1 ? field.displayName : undefined,
    required: field.required,
    numeric: ["int", "float", "number"].includes(field.type),
    options,
    closed: true,
    help: field.definition ?? field.options?.join(", ") ?? field.type,
    example: options?.[0] ?? EXAMPLES[field.type] ?? (field.required ? `(${meaning})` : ""),
  };
}

function columnsOf(organism: Organism): Column[] {
  const segmented = organism.segments.length > 1;
  const endings = organism.segments.map((segment) => `_${segment.name}`);
  const records = {
    name: "fastaIds",
    meaning: "Its records in the FASTA file",
    required: true,
    help: `Separated by spaces, each ending in ${endings.join(", ")}.`,
    example: endings.map((ending) => `sample1${ending}`).join(" "),
  };
  return [
    {
      name: "id",
      meaning: "Your name for the sample",
      required: true,
      help: segmented ? "No spaces." : "No spaces. The same as in the FASTA header.",
      example: "sample1",
    },
    ...(segmented ? [records] : []),
    ...organism.metadata.map((field) => metadataColumn(organism, field)),
    {
      name: "biosample",
      meaning: "The sample's record in this registry",
      help: "Its accession or alias.",
    },
  ];
}

function workbookOf(columns: Column[]): Promise<Buffer> {
  const headings = columns.map(({ name, heading = name }) => heading);
  const guide = [
    ["Column", "Meaning", "Required", "What to enter"],
    ...columns.map(({ name, meaning, required, help }) => [
      name,
      meaning,
      required ? "Yes" : "",
      help,
    ]),
  ];
  return writeWorkbook([
    { name: "Metadata", rows: [headings], columns },
    { name: EXAMPLE_SHEET, rows: [headings, columns.map(({ example = "" }) => example)] },
    { name: GUIDE_SHEET, rows: guide },
  ]);
}

export function makeMetadataTemplate(organism: Organism, format: string) {
  const columns = columnsOf(organism);
  const header = columns.map(({ name }) => name);
  const workbook = () => workbookOf(columns);
  return writeTemplate({ name: `${organism.key}-metadata`, header, workbook }, format);
}
