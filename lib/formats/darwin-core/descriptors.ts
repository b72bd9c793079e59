// Writes an archive's meta.xml and eml.xml.
import { escapeXml } from "../xml";
import { uriOfName } from "./terms";

export interface DescribedTable {
  file: string;
  rowType: string;
  /** The first is the occurrence's id. */
  columns: string[];
}

/** XML cannot hold control characters, even escaped. */
const plain = (text: string) => escapeXml(text.replace(/[^\P{Cc}\n\t]|[\ufffe\uffff]/gu, " "));

const element = (name: string, text: string | undefined) =>
  text ? `<${name}>${plain(text)}</${name}>` : "";

/** For tables written by `csvLine`, with one line of headings. The first is the core. */
export function writeMeta(tables: DescribedTable[]): string {
  const parts = tables.map(({ file, rowType, columns }, place) => {
    const [tag, id] = place === 0 ? ["core", "id"] : ["extension", "coreid"];
    const fields = columns
      .map((name, index) => `    <field index="${index}" term="${plain(uriOfName(name))}"/>\n`)
      .slice(place === 0 ? 0 : 1);
    return `  <${tag} rowType="${rowType}" encoding="UTF-8" fieldsTerminatedBy="," fieldsEnclosedBy="&quot;" linesTerminatedBy="\\r\\n" ignoreHeaderLines="1">
    <files><location>${file}</location></files>
    <${id} index="0"/>
${fields.join("")}  </${tag}>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<archive xmlns="http://rs.tdwg.org/dwc/text/" metadata="eml.xml">\n${parts.join("")}</archive>\n`;
}

export interface EmlFacts {
  id: string;
  system: string;
  title: string;
  creators: string[];
  publisher: string;
  date: string;
  abstract: string;
  keywords: string[];
  licence?: { title: string; url: string };
  policy?: string;
  citation: string;
  url: string;
}

/** In the order that GBIF's profile requires. */
export function writeEml(facts: EmlFacts): string {
  const { licence, policy, keywords } = facts;
  const publisher = element("organizationName", facts.publisher);
  const creators = facts.creators.map(
    (name) => `<individualName>${element("surName", name)}</individualName>`,
  );
  const rights = licence
    ? `This work is licensed under <ulink url="${plain(licence.url)}">${element("citetitle", licence.title)}</ulink>.`
    : "No licence has been given.";
  return `<?xml version="1.0" encoding="UTF-8"?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" packageId="${plain(facts.id)}" system="${plain(facts.system)}" scope="system" xml:lang="en">
  <dataset>
    ${element("alternateIdentifier", facts.url)}
    ${element("title", facts.title)}
    ${(creators.length > 0 ? creators : [publisher]).map((creator) => `<creator>${creator}</creator>`).join("\n    ")}
    ${element("pubDate", facts.date)}
    <abstract>${element("para", facts.abstract)}</abstract>
    ${keywords.length > 0 ? `<keywordSet>${keywords.map((word) => element("keyword", word)).join("")}<keywordThesaurus>N/A</keywordThesaurus></keywordSet>` : ""}
    <intellectualRights><para>${rights}${policy ? ` Further conditions apply: ${plain(policy)}` : ""}</para></intellectualRights>
    <contact>${publisher}${element("onlineUrl", facts.url)}</contact>
  </dataset>
  <additionalMetadata><metadata><gbif>
    <dateStamp>${facts.date}T00:00:00Z</dateStamp>
    ${element("citation", facts.citation)}
  </gbif></metadata></additionalMetadata>
</eml:eml>
`;
}
