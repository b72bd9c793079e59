// One entry as a form holds it: flat texts, named `metadata:COLUMN`, `id:N` and `letters:N`.
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";

export type Texts = Record<string, string>;

export interface EntryData {
  metadata: Texts;
  unalignedNucleotideSequences: Texts;
}

export const metadataName = (column: string) => `metadata:${column}`;

export const columnsIn = (texts: Texts) =>
  Object.keys(texts).flatMap((name) => /^metadata:(.*)$/s.exec(name)?.[1] ?? []);

export function toTexts({ metadata, unalignedNucleotideSequences }: EntryData): Texts {
  return Object.fromEntries([
    ...Object.entries(metadata).map(([column, text]) => [metadataName(column), text]),
    ...Object.entries(unalignedNucleotideSequences).flatMap(([id, letters], place) => [
      [`id:${place}`, id],
      [`letters:${place}`, letters],
    ]),
  ]);
}

/** People paste whole FASTA records, and the numbered lines of a GenBank file. */
const lettersOf = (text = "") => text.replace(/^\s*>.*/, "").replace(/[\s\d]+/g, "");

/** One for each segment, or for each sequence that was sent if there were more. */
export const placesOf = ({ segments }: OrganismForm, texts: Texts) =>
  Array.from(
    {
      length: Math.max(
        segments.length,
        Object.keys(texts).filter((name) => name.startsWith("id:")).length,
      ),
    },
    (_, place) => place,
  );

const typedSequences = (organism: OrganismForm, texts: Texts, id: string) =>
  placesOf(organism, texts)
    .map((place) => ({
      place,
      id:
        texts[`id:${place}`]?.trim() ||
        (organism.segments.length > 1 ? `${id}_${organism.segments[place]}` : id),
      letters: lettersOf(texts[`letters:${place}`]),
    }))
    .filter(({ letters }) => letters);

/** What would lose or mix up a sequence on the way to the server. */
export function sequenceFault(
  organism: OrganismForm,
  texts: Texts,
): { name: string; message: string } | undefined {
  const sequences = typedSequences(organism, texts, "");
  if (sequences.length === 0 && organism.segments.length > 0)
    return { name: "letters:0", message: "Paste a sequence" };
  const several = sequences.find(({ letters }) => letters.includes(">"));
  if (several)
    return {
      name: `letters:${several.place}`,
      message: "Paste only one FASTA record into each box",
    };
  const repeat = sequences.find(
    ({ id }, index) => sequences.findIndex((other) => other.id === id) < index,
  );
  return repeat && { name: `id:${repeat.place}`, message: "Give each sequence an id of its own" };
}

export function toEntryData(organism: OrganismForm, texts: Texts, id: string): EntryData {
  const sequences = typedSequences(organism, texts, id).map(({ id, letters }) => [id, letters]);
  return {
    metadata: Object.fromEntries(
      columnsIn(texts).map((column) => [column, texts[metadataName(column)] ?? ""]),
    ),
    unalignedNucleotideSequences: Object.fromEntries(sequences),
  };
}

export const toFastaText = (sequences: Texts) =>
  Object.entries(sequences)
    .map(([id, letters]) => `>${id}\n${letters}\n`)
    .join("");

/** The two files of an upload of this one entry. `first` holds the columns that name it. */
export function toFiles(
  { metadata, unalignedNucleotideSequences: sequences }: EntryData,
  first: Texts,
) {
  const row = { ...first, fastaIds: Object.keys(sequences).join(" "), ...metadata };
  const line = (cells: string[]) =>
    `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join("\t")}\n`;
  const fasta = toFastaText(sequences);
  return {
    metadataFile: new File([line(Object.keys(row)), line(Object.values(row))], "metadata.tsv"),
    sequenceFile: fasta ? new File([fasta], "sequences.fasta") : undefined,
  };
}
