import { expect, test } from "vitest";
import { isPublicationId, publicationUrl, readPublications } from "./publications";

test.each([
  ["10.1000/abc123.", ["10.1000/abc123"]],
  ["doi:10.1000/abc123", ["10.1000/abc123"]],
  ["DOI: 10.1000/abc123", ["10.1000/abc123"]],
  ["https://doi.org/10.1000/abc123", ["10.1000/abc123"]],
  ["http://dx.doi.org/10.1000%2Fabc123", ["10.1000/abc123"]],
  ["10.1000/abc123. Epub 2011 May 17", ["10.1000/abc123"]],
  ["PMID: 12345678", ["12345678"]],
  ["https://pubmed.ncbi.nlm.nih.gov/12345678/", ["12345678"]],
  ["11\n22\r\n\n33", ["11", "22", "33"]],
  ["11; 10.1000/a;22", ["11", "10.1000/a", "22"]],
  ["11 22 10.1000/a PMID: 33", ["11", "22", "10.1000/a", "33"]],
  ["10.1000/ABC, doi:10.1000/abc, 011, 11", ["10.1000/ABC", "11"]],
  [
    "10.5555/(SICI)1(199701)27:1<1::AID>3.0.CO;2-X",
    ["10.5555/(SICI)1(199701)27:1<1::AID>3.0.CO;2-X"],
  ],
])("%j is tidied to %j", (given, expected) => {
  expect(readPublications(given)).toEqual(expected);
  expect(readPublications(expected.join(", "))).toEqual(expected);
});

test.each(["PMC1234567", "0", "10.12/short", "Smith et al. 2020"])(
  "%j is kept, to be refused by name",
  (given) => {
    expect(readPublications(given)).toEqual([given]);
    expect(isPublicationId(given)).toBe(false);
  },
);

test("a DOI's address escapes what would end it", () => {
  expect(publicationUrl("10.1000/a#b?c")).toBe("https://doi.org/10.1000/a%23b%3Fc");
});
