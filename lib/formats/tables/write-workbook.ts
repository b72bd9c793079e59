// Writes an .xlsx workbook for people to fill in or edit. No cell of it is ever a formula.

import { buffer } from "node:stream/consumers";
import { encodeInSlices } from "#base/slices";
import { shortened } from "#base/text";
import { escapeXml } from "../xml";
import { packZip, type ZipFile } from "../zip";
import { significant } from "./number-formats";
import { isTakenAsWritten, LISTS_SHEET } from "./table";

export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export interface SheetColumn {
  /** Its cells may be numbers. Any other column is formatted as text, so that what is typed stays. */
  numeric?: boolean;
  /** Its heading stands out. */
  required?: boolean;
  /** A drop-down list. */
  options?: string[];
  /** The spreadsheet asks before it takes a value that is not listed. */
  closed?: boolean;
  /** Shown while one of its cells is selected. */
  help?: string;
}

export interface Sheet {
  name: string;
  /** The first is the header. */
  rows: string[][];
  columns?: SheetColumn[];
}

const LAST_ROW = 1_048_576;
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Places in `cellXfs`, below. */
const STYLE = { general: 0, text: 1, literal: 2, heading: 3, required: 4 };
const fill = (colour: string) =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill></fill>`;
const font = (weight = "") => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
const textStyle = (fontId: number, fillId: number, more = "") =>
  `<xf numFmtId="49" fontId="${fontId}" fillId="${fillId}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"${more}/>`;
const STYLES = `<styleSheet ${MAIN}><fonts count="2">${font()}${font("<b/>")}</fonts>
<fills count="4"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>${fill("EDEDED")}${fill("FFE699")}</fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>${textStyle(0, 0)}${textStyle(0, 0, ' quotePrefix="1"')}${textStyle(1, 2)}${textStyle(1, 3)}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** What XML cannot hold is spelt like `_x000D_`, and so is the start of a text that looks like that. */
const escaped = (text: string) =>
  escapeXml(text.toWellFormed()).replace(
    /_(?=x[\dA-Fa-f]{4})|[^\t\n -\ufffd]/g,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );

const lettersOf = (index: number): string =>
  (index < 26 ? "" : lettersOf(Math.floor(index / 26) - 1)) +
  String.fromCharCode(65 + (index % 26));

function cellXml(text: string, index: number, line: number, column: SheetColumn = {}): string {
  if (!text) return "";
  const place = `r="${lettersOf(index)}${line}"`;
  const number = significant(Number(text));
  if (line > 1 && column.numeric && Number.isFinite(number) && String(number) === text)
    return `<c ${place}><v>${text}</v></c>`;
  const heading = column.required ? STYLE.required : STYLE.heading;
  const body = isTakenAsWritten(text) ? STYLE.text : STYLE.literal;
  return `<c ${place} s="${line === 1 ? heading : body}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function columnXml({ rows, columns }: Sheet, index: number): string {
  const longest = Math.max(...rows.slice(0, 100).map((row) => row[index]?.length ?? 0));
  const width = Math.min(70, Math.max(14, longest + 4));
  const style = columns?.[index]?.numeric ? STYLE.general : STYLE.text;
  return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1" style="${style}"/>`;
}

function validationXml({ options, closed, help }: SheetColumn, index: number, lists: string[][]) {
  if (!options?.length && !help) return "";
  const cells = `sqref="${lettersOf(index)}2:${lettersOf(index)}${LAST_ROW}"`;
  const prompt = help ? ` showInputMessage="1" prompt="${escaped(shortened(help, 250))}"` : "";
  if (!options?.length) return `<dataValidation ${cells}${prompt}/>`;
  const list = lettersOf(lists.indexOf(options));
  const warning = closed ? ' showErrorMessage="1" errorStyle="warning"' : "";
  return `<dataValidation type="list" allowBlank="1" ${cells}${prompt}${warning}><formula1>'${LISTS_SHEET}'!$${list}$2:$${list}$${options.length + 1}</formula1></dataValidation>`;
}

function* sheetXml(sheet: Sheet, lists: string[][]): Generator<string> {
  const { rows, columns = [] } = sheet;
  const widths = (rows[0] ?? []).map((_, index) => columnXml(sheet, index)).join("");
  const validations = columns.map((column, index) => validationXml(column, index, lists)).join("");
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
${widths && `<cols>${widths}</cols>`}<sheetData>`;
  for (const [row, cells] of rows.entries())
    yield `<row r="${row + 1}">${cells.map((text, index) => cellXml(text, index, row + 1, columns[index])).join("")}</row>`;
  yield `</sheetData>${validations && `<dataValidations>${validations}</dataValidations>`}</worksheet>`;
}

function* xmlFile(xml: string | Iterable<string>): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  yield* typeof xml === "string" ? [xml] : xml;
}

const part = (name: string, xml: string | Iterable<string>): ZipFile => [
  name,
  encodeInSlices(xmlFile(xml)),
];

/** A list that is written into its rule can have no commas, and only 255 characters. */
function listsSheet(lists: string[][]): Sheet {
  const rows = Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, row) =>
    lists.map((options) => options[row] ?? ""),
  );
  return { name: LISTS_SHEET, rows: [lists.map((_, index) => `List ${index + 1}`), ...rows] };
}

/** As far as a spreadsheet allows it. */
export const sheetName = (name: string) => name.replace(/[\\/?*[\]:']/g, " ").slice(0, 31);

function relationsXml(targets: [type: string, path: string][]): string {
  const relations = targets.map(
    ([type, path], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${relations.join("")}</Relationships>`;
}

function contentTypesXml(targets: [type: string, path: string][]): string {
  const overrides = targets.map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="${XLSX_TYPE.replace(/sheet$/, type)}+xml"/>`,
  );
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`;
}

export async function writeWorkbook(given: Sheet[]): Promise<Buffer> {
  const lists = given.flatMap(({ columns = [] }) =>
    columns.flatMap(({ options }) => (options?.length ? [options] : [])),
  );
  const sheets = lists.length > 0 ? [...given, listsSheet(lists)] : given;
  const pathOf = (index: number) => `worksheets/sheet${index + 1}.xml`;
  const targets: [string, string][] = [
    ...sheets.map((_, index): [string, string] => ["worksheet", pathOf(index)]),
    ["styles", "styles.xml"],
  ];
  const entries = sheets.map(
    ({ name }, index) =>
      `<sheet name="${escaped(sheetName(name))}" sheetId="${index + 1}" r:id="rId${index + 1}"${index < given.length ? "" : ' state="hidden"'}/>`,
  );
  const parts = [
    part("[Content_Types].xml", contentTypesXml([["sheet.main", "workbook.xml"], ...targets])),
    part("_rels/.rels", relationsXml([["officeDocument", "xl/workbook.xml"]])),
    part("xl/_rels/workbook.xml.rels", relationsXml(targets)),
    part(
      "xl/workbook.xml",
      `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${entries.join("")}</sheets></workbook>`,
    ),
    part("xl/styles.xml", STYLES),
    ...sheets.map((sheet, index) => part(`xl/${pathOf(index)}`, sheetXml(sheet, lists))),
  ];
  return buffer(packZip(parts));
}
