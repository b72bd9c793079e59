import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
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

test.each([
  ["tabs", 'name\tplace\tnote\na\t"Big Oak\tx\nb\tGate\ty\nc\tPipe 5"\tz', 4],
  ["tabs and short rows", 'name\tplace\tnote\na\t"Big Oak\nb\tPipe 5"', 3],
  ["commas", 'name,place,note\na,x,"Big Oak\nb,y,Pipe 5"\nc,z,', 3],
  ["ditto marks", 'name;place\na;"\nb;"\n', 3],
  ["a quoted cell further down", 'name,place,note\na,"Big Oak\nb,"Gate, south",y', 3],
])("a stray quote among %s swallows no rows", async (_, content, last) => {
  await expect(read(content)).rejects.toThrow(
    `Row 2 opens a quotation mark that is not closed until row ${last}`,
  );
});

test.each([
  ['a,"Ridge,\nnorth, upper"', "Ridge,\nnorth, upper"],
  ['a,"""Big"" Oak\ntrail"', '"Big" Oak\ntrail'],
  ['a,Pipe 5"', 'Pipe 5"'],
  ['a,"{\\"k\\":1,\\"m\\":2}"', '{"k":1,"m":2}'],
  ['a,"C:\\"', "C:\\"],
])("the quotes in %j are read as meant", async (row, place) => {
  expect((await read(`name,place\n${row}\nb,x`)).rows.map(({ cells }) => cells)).toEqual([
    ["a", place],
    ["b", "x"],
  ]);
});

test("the other columns of numbers show which mark is decimal", async () => {
  const marks = ["48,12", "48.12", "see 4,5"].map(
    async (cell) => (await read(`name\tplace\n${cell}\t1.250`)).decimalComma,
  );
  expect(await Promise.all(marks)).toEqual([true, false, false]);
  expect(() => numberReader(["1.250"], true)("1.250")).toThrow("could be 1.25 or 1250");
  expect(numberReader(["12.000"], true, true)("12.000")).toBe("12000");
  expect(numberReader(["1,234"], false, true)("1,234")).toBe("1234");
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
