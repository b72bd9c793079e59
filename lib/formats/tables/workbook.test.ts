import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { edited, shownAs, withSheet, workbookOf } from "#testing/workbooks";
import { dateAt, numberReader, numeralAt, unroundedCells } from "./cells";
import { readTables } from "./table";
import { writeWorkbook } from "./write-workbook";

const rowsOf = async (bytes) =>
  (await readTables(Buffer.from(bytes), (name) => ["name", "place"].includes(name)))[0].rows;
const cellsOf = async (bytes) => (await rowsOf(bytes)).map(({ cells }) => cells);

const withCell = (xml) =>
  withSheet(
    [
      ["name", "place"],
      ["a", 1],
    ],
    (sheet) => sheet.replace(/<c r="B2".*?<\/c>/, xml),
  );

test.each([
  [93, "00000", "00093", "93"],
  [2.5, "0.00", "2.50", "2.5"],
  [48.123456, "0.0", "48.1", "48.123456"],
  [1250, "#,##0", "1,250", "1250"],
  [1.234, "0.000", "1.234", "1.234"],
  [0.07125, "0%", "7%", "7.125"],
  [-3, "0;(0)", "(3)", "-3"],
  [12, '"S-"000', "S-012", "12"],
  [0.1 + 0.2, "General", "0.3", "0.3"],
  [123456789012, "General", "123456789012", "123456789012"],
  [5, ";;;", "5", "5"],
])("%d as %s is the text %s and the number %s", async (value, format, text, number) => {
  const [row] = await rowsOf(await workbookOf([["name"], [shownAs(value, format)]]));
  const numeral = numeralAt(row, 0);
  const read = (comma) => numberReader([numeral, "1,5"], comma)(numeral);
  expect([row.cells[0], read(true), read(false)]).toEqual([text, number, number]);
});

test("a row that is written out again keeps its digits", async () => {
  const cells = [shownAs(93, "0000"), shownAs(48.126, "0.0")];
  const [row] = await rowsOf(await workbookOf([["name", "place"], cells]));
  expect(unroundedCells(row)).toEqual(["0093", "48.126"]);
});

test.each([
  [43894, "dd/mm/yyyy", "2020-03-04", "2020-03-04"],
  [43894.75, "d mmm yy", "2020-03-04", "2020-03-04"],
  [43894.75, "d/m/yy h:mm", "2020-03-04T18:00:00", "2020-03-04T18:00:00"],
  [43891, "mmm-yy", "Mar-20", "2020-03"],
  [43894, "d-mmm", "4-Mar", "2020-03-04"],
  [0.75, "hh:mm", "18:00", "18:00"],
  [-365, "yyyy-mm-dd", "1898-12-30", "1898-12-30"],
])("%d as %s is the text %s and the date %s", async (value, format, text, date) => {
  const [row] = await rowsOf(await workbookOf([["name"], [shownAs(value, format)]]));
  expect([row.cells[0], dateAt(row, 0)]).toEqual([text, date]);
});

test("dates may count from 1904", async () => {
  const bytes = await workbookOf([["name"], [shownAs(42432, "yyyy-mm-dd")]]);
  const from1904 = (xml) => xml.replace("<sheets>", '<workbookPr date1904="1"/><sheets>');
  expect(await cellsOf(edited(bytes, "xl/workbook.xml", from1904))).toEqual([["2020-03-04"]]);
});

test.each([
  ['<c r="B2"><f>1+1</f><v>2</v></c>', "2"],
  ['<c r="B2" t="str"><f>A2&amp;"b"</f><v>ab</v></c>', "ab"],
  ['<c r="B2" t="str"><f>""</f><v></v></c>', ""],
  ['<c t="b"><v>1</v></c>', "true"],
  ['<c r="B2" t="d"><v>2020-03-04T00:00:00</v></c>', "2020-03-04"],
  ['<c r="B2" t="e"><v>#N/A</v></c>', ""],
  ['<c r="B2" t="e"><v>#REF!</v></c>', "#REF!"],
  [
    '<c r="B2" t="inlineStr"><is><r><t>Mus </t></r><r><rPr><i/></rPr><t>sp.</t></r><rPh><t>x</t></rPh></is></c>',
    "Mus sp.",
  ],
])("%s shows %j", async (xml, text) => {
  expect(await cellsOf(await withCell(xml))).toEqual([["a", text]]);
});

test("a formula with no stored result is not taken for an empty cell", async () => {
  await expect(rowsOf(await withCell('<c r="B2"><f>1+1</f><v/></c>'))).rejects.toThrow(
    "Row 2 has a formula in column 2",
  );
});

const merged = (rows, ranges) =>
  withSheet(rows, (xml) =>
    xml.replace(
      "</sheetData>",
      `$&<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells>`,
    ),
  );

test("a merged cell fills the rows and columns that it covers, and makes no header or row", async () => {
  const rows = [["place"], ["name", "place", "n"], ["a", "x"], ["b"], ["c", "y", "z"], []];
  expect(await cellsOf(await merged(rows, ["A1:C1", "B3:C4", "A5:A6"]))).toEqual([
    ["a", "x", "x"],
    ["b", "x", "x"],
    ["c", "y", "z"],
  ]);
});

test("a small file cannot stand for a vast table", async () => {
  const rows = [["name"], ...Array(1500).fill([1])];
  const farOff = await withSheet(rows, (xml) => xml.replaceAll('r="A', 'r="XFD'));
  for (const bytes of [farOff, await merged(rows, ["A2:XFD1048576"])])
    await expect(rowsOf(bytes)).rejects.toThrow("too many cells");
});

test("any text that is written reads back the same, and is never a formula", async () => {
  const odd = fc.constantFrom("=1+1", "'=x", "NA", "007", "_x0041_", "a\r\nb", "a\u0001b", "<&>");
  const text = fc.oneof(odd, fc.string({ unit: "grapheme" })).map((cell) => cell.trim());
  await fc.assert(
    fc.asyncProperty(fc.array(text, { minLength: 1 }), async (texts) => {
      const rows = texts.map((cell) => ["a", cell]);
      const bytes = await writeWorkbook([{ name: "One", rows: [["name", "place"], ...rows] }]);
      expect(await cellsOf(bytes)).toEqual(rows);
      expect(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"])).not.toContain("<f>");
    }),
    { seed: 1, numRuns: 40 },
  );
});
