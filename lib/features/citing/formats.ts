import { own } from "#base/collections";
import { Refusal } from "#base/errors";
import type { Site } from "#core/site";
import type { Citation } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { writeBibtex } from "#formats/bibtex";
import { describeForCiting, isPublic } from "./citation";

const RIS_TYPES: Record<string, string> = {
  Dataset: "DATA",
  Software: "COMP",
  Service: "COMP",
  Model: "COMP",
};

function asRis({
  kind,
  authors,
  title,
  day,
  version,
  publisher,
  identifier,
  url,
  description,
}: Citation) {
  const lines = [
    ["TY", RIS_TYPES[kind.general] ?? "GEN"],
    ...authors.map((name) => ["AU", name]),
    ...Object.entries({
      TI: title,
      PY: day.slice(0, 4),
      DA: day.replaceAll("-", "/"),
      ET: version,
      PB: publisher,
      AN: identifier,
      UR: url,
      AB: description,
    }),
  ];
  const filled = lines.flatMap(([tag, value]) =>
    value ? `${tag}  - ${value.replace(/\s+/g, " ")}\r\n` : [],
  );
  return `${filled.join("")}ER  - \r\n`;
}

/** The attributes that DataCite asks for, other than the DOI itself. */
const asDataCite = ({
  kind,
  authors,
  title,
  day,
  version,
  publisher,
  identifier,
  url,
  description,
}: Citation) => ({
  schemaVersion: "http://datacite.org/schema/kernel-4",
  url,
  types: { resourceTypeGeneral: kind.general, resourceType: kind.title },
  creators: (authors.length > 0 ? authors : [publisher]).map((name) => ({ name })),
  titles: [{ title }],
  publisher,
  publicationYear: Number(day.slice(0, 4)),
  dates: [{ date: day, dateType: "Issued" }],
  version,
  alternateIdentifiers: [
    { alternateIdentifier: identifier, alternateIdentifierType: "Local accession number" },
  ],
  descriptions: description ? [{ description, descriptionType: "Abstract" }] : [],
});

export const CITATION_FORMATS = {
  text: {
    title: "Text",
    extension: "txt",
    type: "text/plain",
    write: ({ text }: Citation) => `${text}\n`,
  },
  bibtex: {
    title: "BibTeX",
    extension: "bib",
    type: "application/x-bibtex",
    write: ({ identifier, authors: author, title, day, version, publisher, url }: Citation) =>
      writeBibtex("misc", identifier, {
        author,
        title,
        year: day.slice(0, 4),
        version,
        publisher,
        url,
      }),
  },
  ris: {
    title: "RIS",
    extension: "ris",
    type: "application/x-research-info-systems",
    write: asRis,
  },
  datacite: {
    title: "DataCite",
    extension: "json",
    type: "application/vnd.datacite.datacite+json",
    write: (citation: Citation) => JSON.stringify(asDataCite(citation), null, 2),
  },
};

export async function writeCitation(site: Site, version: Version, formatName: string) {
  const format = own(CITATION_FORMATS, formatName);
  if (!format)
    throw new Refusal(
      400,
      `The format must be one of: ${Object.keys(CITATION_FORMATS).join(", ")}.`,
    );
  if (!isPublic(site, version))
    throw new Refusal(409, "This version is not public, so it cannot be cited.");
  const { citation } = await describeForCiting(site, version);
  return {
    name: `${citation.identifier}.${format.extension}`,
    type: `${format.type}; charset=utf-8`,
    text: format.write(citation),
  };
}
