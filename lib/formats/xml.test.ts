import { expect, test } from "vitest";
import { decodeXml, parseXml, textOf } from "./xml";

const read = (bytes) => textOf(parseXml(decodeXml(bytes)));

test("the same text comes out however the file was saved", () => {
  const xml = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>Biomédicale</a>`;
  const saved = [
    Buffer.from(xml("UTF-8")),
    Buffer.from(`\uFEFF\n ${xml("UTF-8")}`),
    Buffer.from(xml("ISO-8859-1"), "latin1"),
    Buffer.from(xml("UTF-8"), "latin1"),
    Buffer.from(`\uFEFF${xml("UTF-16")}`, "utf16le"),
    Buffer.from(xml("UTF-16"), "utf16le").swap16(),
  ];
  expect(saved.map(read)).toEqual(saved.map(() => "Biomédicale"));
  expect(read(Buffer.from("<a>\x80 \x96</a>", "latin1"))).toBe("€ –");
});

test("a mistake names its line", () => {
  expect(() => parseXml("\n<a>\n<b>\n</a>")).toThrow(/^Line 4 is not well-formed XML/);
});

test("plain entities are expanded; nested and outside ones are not", () => {
  expect(textOf(parseXml('<!DOCTYPE a [<!ENTITY x "why">]><a>&x;</a>'))).toBe("why");
  expect(() => parseXml('<!DOCTYPE a [<!ENTITY x "a"><!ENTITY y "&x;&x;">]><a>&y;</a>')).toThrow(
    /undefined entity/,
  );
  expect(() => parseXml('<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]><a>&x;</a>')).toThrow(
    /undefined entity/,
  );
});

test("expansion and nesting are bounded", () => {
  expect(() =>
    parseXml(`<!DOCTYPE a [<!ENTITY x "${"x".repeat(100_000)}">]><a>${"&x;".repeat(1000)}</a>`),
  ).toThrow(/too much text/);
  expect(() => parseXml("<a>".repeat(10_000))).toThrow(/nested more than 200 deep/);
});
