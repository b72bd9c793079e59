import { expect, test } from "vitest";
import { addressOfTerm, normaliseIdentifier } from "./identifiers";

const SPELLINGS = [
  ["urn:miriam:go:GO%3A0000101", "go:0000101"],
  ["urn:miriam:obo.chebi:CHEBI:101", "chebi:101"],
  ["http://identifiers.org/obo.go/GO:0000101", "go:0000101"],
  ["https://identifiers.org/kegg.genes/abc:Xy101", "kegg.genes:abc:Xy101"],
  ["http://identifiers.org/doi/10.5555/A.1", "doi:10.5555/A.1"],
  ["http://identifiers.org/GO:0000101", "go:0000101"],
  ["http://identifiers.org/pubmed:101", "pubmed:101"],
  ["http://identifiers.org/mamo/MAMO_0000101", "mamo:0000101"],
  ["http://purl.obolibrary.org/obo/MIRO_101", "miro:101"],
  ["http://www.ncbi.nlm.nih.gov/pubmed/101", "pubmed:101"],
  ["http://identifiers.org/biomodels.sbo/SBO:0000101", "sbo:0000101"],
  ["urn:miriam:obo.psi-mod:MOD%3A00101", "mod:00101"],
  ["http://identifiers.org/psimod/MOD:00101", "mod:00101"],
  ["http://identifiers.org/brenda/BTO:0000101", "bto:0000101"],
  ["http://identifiers.org/uniprot/+P00101%20", "uniprot:P00101"],
  ["http://identifiers.org/doi/10.5555%2F50%2525", "doi:10.5555/50%25"],
  [" GO:0000101 ", "go:0000101"],
  ["#", "#"],
  ["http://identifiers.org/P00101", "http://identifiers.org/P00101"],
  ["https://example.org/wiki/Cell", "https://example.org/wiki/Cell"],
];

test.each(SPELLINGS)("%s is %s, and stays so", (given, normal) => {
  expect(normaliseIdentifier(given)).toBe(normal);
  expect(normaliseIdentifier(normal)).toBe(normal);
});

test("only identifiers and web addresses become links", () => {
  expect(["go:0000101", "javascript:alert(1)", "#"].map(addressOfTerm)).toEqual([
    "https://identifiers.org/go:0000101",
    undefined,
    undefined,
  ]);
});
