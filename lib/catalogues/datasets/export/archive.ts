// A dataset as a zip file, written as it is read: a Darwin Core Archive, or the same tables alone.

import { unique } from "#base/collections";
import type { Condition } from "#core/access/condition";
import { readFile } from "#core/files/store";
import type { Site } from "#core/site";
import type { Progress } from "#core/types/change";
import type { VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { chunks } from "#db/bulk";
import { bibtexOf, citationOf } from "#features/publications/wording";
import { type DescribedTable, writeEml, writeMeta } from "#formats/darwin-core/descriptors";
import { ROW_TYPES } from "#formats/darwin-core/terms";
import { csvLine } from "#formats/tables/write";
import { packZip, type ZipFile } from "#formats/zip";
import type { Citation } from "../records/citation";
import { OWN, SIDE_FILES, urnOf } from "../records/exchange-terms";
import { INDIVIDUAL, LOCATION, MEASUREMENT, MEDIA, VOUCHER } from "../shapes/names";
import { Holdings } from "./holdings";
import {
  COLUMNS,
  eventRow,
  measurementRow,
  mediaPathOf,
  mediaRow,
  occurrenceRow,
  otherSubjectValues,
  SUBJECT_COLUMNS,
  traitRow,
  type Values,
} from "./rows";

export const FORMATS = { dwca: "Darwin Core Archive", csv: "CSV tables" };

interface Table extends Omit<DescribedTable, "rowType"> {
  /** Only a table with one is described in meta.xml. */
  rowType?: string;
  rows: AsyncIterable<Values[]> | Iterable<Values[]>;
}

/** What writing one table finds out for those after it. */
interface Found {
  /** By the uuid of an individual or a voucher. */
  occurrences: Map<string, Values>;
  traits: Set<VersionOf<"Trait">>;
  files: ZipFile[];
}

async function* occurrenceRows(
  holdings: Holdings,
  { occurrences }: Found,
): AsyncGenerator<Values[]> {
  const voucherIds = await holdings.vouchersByIndividual();
  const rowOf = (
    individual: VersionOf<"Individual"> | undefined,
    voucher: VersionOf<"Voucher"> | undefined,
    first: boolean,
  ) => {
    const own =
      individual?.scope_id === holdings.dataset.item_id && individual.properties.occurrence_id;
    const occurrenceID = (first && own) || urnOf((first ? individual : voucher)?.uuid ?? "");
    if (first && individual) occurrences.set(individual.uuid, { occurrenceID });
    if (voucher) occurrences.set(voucher.uuid, { occurrenceID, [OWN.subjectType]: "voucher" });
    return occurrenceRow(holdings, occurrenceID, individual, voucher);
  };
  for await (const individuals of holdings.pages(INDIVIDUAL)) {
    const vouchers = new Map(
      (
        await holdings.load(
          VOUCHER,
          individuals.flatMap(({ uuid }) => voucherIds.get(uuid) ?? []),
        )
      ).map((one) => [one.id, one]),
    );
    yield individuals.flatMap((individual) => {
      const own = (voucherIds.get(individual.uuid) ?? []).flatMap((id) => vouchers.get(id) ?? []);
      voucherIds.delete(individual.uuid);
      return (own.length > 0 ? own : [undefined]).map((voucher, index) =>
        rowOf(individual, voucher, index === 0),
      );
    });
  }
  // Those whose individual the reader may not see.
  for (const ids of chunks([...voucherIds.values()].flat()))
    yield (await holdings.load(VOUCHER, ids)).map((voucher) => rowOf(undefined, voucher, false));
}

/** Measurements, or media: one table for those of occurrences, and one for the rest. */
async function dependantTables(
  holdings: Holdings,
  found: Found,
  kind: "measurement" | "media",
): Promise<Table[]> {
  const type = kind === "media" ? MEDIA : MEASUREMENT;
  const extra = await holdings.extraColumns(type);
  const { site } = holdings;
  const rowOf = (record: Version): Values => {
    if (kind === "media") {
      const media = site.types.narrow(record, MEDIA);
      const hash = media.properties.file?.sha256;
      if (hash) found.files.push([mediaPathOf(media), readFile(site, hash)]);
      return mediaRow(holdings, media);
    }
    const measurement = site.types.narrow(record, MEASUREMENT);
    const trait = holdings.find(measurement.properties.trait);
    if (trait) found.traits.add(trait);
    return measurementRow(holdings, measurement);
  };
  async function* rows(
    ids: number[],
    subjectOf: (record: VersionOf<typeof type>) => Values | undefined,
  ) {
    for (const some of chunks(ids, 1000)) {
      yield (await holdings.load(type, some)).flatMap((record) => {
        const subject = subjectOf(record);
        return subject ? [{ ...rowOf(record), ...subject }] : [];
      });
    }
  }
  const [attached, others] = [await holdings.about(type, true), await holdings.about(type, false)];
  const tables = [
    attached.length > 0 && {
      file: kind === "media" ? "multimedia.csv" : "measurements.csv",
      rowType: ROW_TYPES[kind],
      columns: unique([...SUBJECT_COLUMNS.occurrence, ...COLUMNS[kind], ...extra]),
      rows: rows(attached, ({ properties }) => found.occurrences.get(properties.subject ?? "")),
    },
    others.length > 0 && {
      file: kind === "media" ? SIDE_FILES.media : SIDE_FILES.measurements,
      columns: unique([...SUBJECT_COLUMNS.other, ...COLUMNS[kind], ...extra]),
      rows: rows(others, (record) => otherSubjectValues(holdings, record)),
    },
  ];
  return tables.filter((table) => table !== false);
}

async function tablesOf(holdings: Holdings, found: Found): Promise<Table[]> {
  async function* events() {
    for await (const page of holdings.pages(LOCATION))
      yield page.map((event) => eventRow(holdings, event));
  }
  function* traits() {
    yield [...found.traits].map(traitRow);
  }
  const columnsOf = async (kind: "occurrence" | "event", type: string) =>
    unique([...COLUMNS[kind], ...(await holdings.extraColumns(type))]);
  return [
    {
      file: "occurrences.csv",
      rowType: ROW_TYPES.occurrence,
      columns: await columnsOf("occurrence", INDIVIDUAL),
      rows: occurrenceRows(holdings, found),
    },
    ...(await dependantTables(holdings, found, "measurement")),
    ...(await dependantTables(holdings, found, "media")),
    ...(holdings.has(LOCATION)
      ? [{ file: SIDE_FILES.events, columns: await columnsOf("event", LOCATION), rows: events() }]
      : []),
    ...(holdings.has(MEASUREMENT)
      ? [{ file: SIDE_FILES.traits, columns: COLUMNS.trait, rows: traits() }]
      : []),
  ];
}

async function* linesOf({ columns, rows }: Table, start: string): AsyncGenerator<string> {
  yield start + csvLine(columns);
  for await (const page of rows)
    yield page
      .map((row) =>
        csvLine(columns.map((name) => (Object.hasOwn(row, name) ? `${row[name] ?? ""}` : ""))),
      )
      .join("");
}

function readMe(
  { title, properties }: VersionOf<"Dataset">,
  citation: Citation,
  files: string[],
): string {
  const mandatory = citation.references
    .filter((reference) => reference.mandatory)
    .map(({ values }) => citationOf(values));
  const sections = {
    [title]: [citation.url, properties.description].filter(Boolean).join("\n\n"),
    "How to cite it": `${citation.text}\n\n${citation.bibtex.trim()}`,
    "You must also cite": mandatory.join("\n"),
    Licence: citation.licence
      ? `${citation.licence.title}, ${citation.licence.url}`
      : "None has been given. Ask the dataset's administrators before you use it.",
    "Further conditions": properties.policy,
    Methods: properties.metadata,
    Tables: files.join("\n"),
  };
  return Object.entries(sections)
    .flatMap(([heading, text]) =>
      text ? [`${heading}\n${"=".repeat(heading.length)}\n${text}\n`] : [],
    )
    .join("\n");
}

function descriptors(
  site: Site,
  { title, uuid, properties }: VersionOf<"Dataset">,
  citation: Citation,
  tables: Table[],
): ZipFile[] {
  const { authors, publisher, day, licence, text, url } = citation;
  const eml = writeEml({
    id: `${uuid}/${day}`,
    system: site.env.url,
    title,
    creators: authors,
    publisher,
    date: day,
    abstract: properties.description || title,
    keywords: properties.tags ?? [],
    licence,
    policy: properties.policy ?? "",
    citation: text,
    url,
  });
  const described = tables.flatMap(({ rowType, ...table }) =>
    rowType ? [{ ...table, rowType }] : [],
  );
  return [
    ["meta.xml", [writeMeta(described)]],
    ["eml.xml", [eml]],
  ];
}

export interface Export {
  dataset: VersionOf<"Dataset">;
  /** Which records may be written, of the dataset and of those that they link to. */
  sight: Condition;
  format: keyof typeof FORMATS;
  citation: Citation;
  onProgress?: Progress;
}

export async function* packDataset(
  site: Site,
  { dataset, sight, format, citation, onProgress }: Export,
): AsyncGenerator<Uint8Array> {
  const progress = { done: 0, total: 0 };
  const holdings = new Holdings(site, sight, dataset, async (records) => {
    progress.done += records;
    await onProgress?.("Writing", progress.done, progress.total);
  });
  progress.total = await holdings.list();
  const found: Found = { occurrences: new Map(), traits: new Set(), files: [] };
  const tables = await tablesOf(holdings, found);
  function* files(): Generator<ZipFile> {
    yield [
      "README.txt",
      [
        readMe(
          dataset,
          citation,
          tables.map(({ file }) => file),
        ),
      ],
    ];
    if (citation.references.length > 0)
      yield [
        "references.bib",
        [citation.references.map(({ values }) => bibtexOf(values)).join("\n")],
      ];
    if (format === "dwca") yield* descriptors(site, dataset, citation, tables);
    // The mark tells a spreadsheet that the text is UTF-8.
    for (const table of tables)
      yield [table.file, linesOf(table, format === "csv" ? "\ufeff" : "")];
    yield* found.files;
  }
  yield* packZip(files());
}
