import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { dateReader, numberReader, splitList } from "./cells";
import { columnKey, readTables } from "./table";
import { csvLine, inert } from "./write";

const isKnown = (name) => ["name", "place"].includes(columnKey(name));
const read = async (content) => (await readTables(Buffer.from(content), isKnown))[0];
const CLEAN = "name,place\nZoë,Biomédicale\nb,\n";

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
  ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["UTF-16", Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ["semicolons, with Excel's hint", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
  [
    "a title, empty rows and empty columns",
    'Samples; spring, 2020\n,,\n,Name ,PLACE,\n\n,Zoë , "Biomédicale",\n,,\n,b,NA,',
  ],
  ["Markdown fences", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ["a repeated header and a short row", "name|place\nZoë|Biomédicale\nname|place\nb\n"],
])("%s gives the same table", async (_, content) => {
  const { columns, rows } = await read(content);
  expect([columns.map(columnKey), rows.map(({ cells }) => cells)]).toEqual([
    ["name", "place"],
    [
      ["Zoë", "Biomédicale"],
      ["b", ""],
    ],
  ]);
});

test("rows keep the numbers that an editor shows", async () => {
  expect(
    (await read('Title\n\nname,place\n"two\nlines",x\n\nb,y')).rows.map(({ line }) => line),
  ).toEqual([4, 7]);
});

test.each([
  ["", "empty"],
  [Buffer.concat([Buffer.from("name\nZoë\n"), Buffer.from([0xe9])]), "Line 3 is not UTF-8"],
  [Buffer.from("name\n\xcc\xee\xf1\xea\xe2\xe0", "latin1"), "Line 2 is not UTF-8"],
  ["name place\na b", "separated by spaces"],
  ["x,y\n1,2", "No row names the columns"],
  ["name,Name\n1,2", "twice"],
  ["name,place\na,b,c", "Row 2 has a value in column 3"],
  ['name,place\na,b\n"c,d\ne,f', "Row 3 opens a quotation mark"],
  [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 1]), "old or password-protected"],
  [zipSync({ "a.txt": strToU8("a") }), "no .xlsx workbook"],
])("%# is refused with its cause", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

describe("a workbook", () => {
  const workbook = () =>
    writeXlsxFile([
      ["A title"],
      [],
      ["name", "place", "when", "n"],
      ["a", true, { value: new Date("2020-03-04"), format: "dd/mm/yyyy" }, 0.1 + 0.2],
    ]).toBuffer();

  test("gives its cells as the text that they show", async () => {
    expect((await read(await workbook())).rows).toEqual([
      { line: 4, cells: ["a", "true", "2020-03-04", "0.3"] },
    ]);
  });

  test("with one far-off cell is refused before it is read", async () => {
    const parts = unzipSync(await workbook());
    const name = "xl/worksheets/sheet1.xml";
    parts[name] = strToU8(Buffer.from(parts[name]).toString().replace('r="D4"', 'r="XFD1048576"'));
    await expect(read(zipSync(parts))).rejects.toThrow("too many cells");
  });
});

test.each([
  [["1.5", "-2", "1e3", "x"], false, ["1.5", "-2", "1e3", "x"]],
  [["1,5", "1,234"], false, ["1.5", "1.234"]],
  [["1,234", "2.5"], false, ["1234", "2.5"]],
  [["1,234"], true, ["1.234"]],
  [["1.234"], false, ["1.234"]],
  [["1.234,5", "1 000 000", "−3"], true, ["1234.5", "1000000", "-3"]],
])("the numbers %j are read by their column", (column, decimalComma, expected) => {
  expect(column.map(numberReader(column, decimalComma))).toEqual(expected);
});

test.each([
  [["03/04/2015", "23/04/2015"], "2015-04-03"],
  [["03/04/2015", "04/23/2015"], "2015-03-04"],
  [["3.4.2015"], "2015-04-03"],
  [["2015/4/3"], "2015-04-03"],
  [["2015-04-03 00:00:00"], "2015-04-03"],
  [["3-Apr-2015"], "2015-04-03"],
  [["April 3rd, 2015"], "2015-04-03"],
])("the first of the dates %j is %s", (column, expected) => {
  expect(dateReader(column)(column[0])).toBe(expected);
});

test("what stays ambiguous is refused, never guessed", () => {
  expect(() => dateReader(["03/04/2015"])("03/04/2015")).toThrow(
    "could be 2015-04-03 or 2015-03-04",
  );
  expect(() => dateReader(["23/04/2015", "04/23/2015"])("23/04/2015")).toThrow(
    "some dates put the day first",
  );
  expect(() => numberReader(["1,234"], false)("1,234")).toThrow("could be 1234 or 1.234");
});

test("a comma separates a list only where it cannot be part of a name", () => {
  expect(["a; b c", "a:1, a:2", "Sample Lab, UCX"].map(splitList)).toEqual([
    ["a", "b c"],
    ["a:1", "a:2"],
    ["Sample Lab, UCX"],
  ]);
});

test("what is written stays text in a spreadsheet, and reads back the same", async () => {
  expect(["=1+1", "+x", "@x", "-x", "-1.5"].map(inert)).toEqual([
    "'=1+1",
    "'+x",
    "'@x",
    "'-x",
    "-1.5",
  ]);
  expect(
    (await read(csvLine(["name", "place"]) + csvLine(["=1+1", 'a, "b"']))).rows[0].cells,
  ).toEqual(["=1+1", 'a, "b"']);
});
