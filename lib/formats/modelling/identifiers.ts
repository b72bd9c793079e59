// One spelling for each thing that a model can cite, however its file wrote it.

import { percentDecoded } from "#base/percent";

const WRAPPER =
  /^(?:urn:miriam:|https?:\/\/(?:(?:www\.|info\.)?identifiers\.org|(?:www\.)?ncbi\.nlm\.nih\.gov(?=\/pubmed\/))\/)/i;

const OTHER_HOMES: [RegExp, string][] = [
  [/^https?:\/\/purl\.obolibrary\.org\/obo\/([a-z]+)_/i, "$1:"],
  [/^https?:\/\/(?:dx\.)?doi\.org\//i, "doi:"],
  [/^https?:\/\/pubmed\.ncbi\.nlm\.nih\.gov\/(\d+)\/?$/i, "pubmed:$1"],
];

const SYNONYMS = new Map([
  ["biomodels.sbo", "sbo"],
  ["psi-mod", "mod"],
  ["psimod", "mod"],
  ["pmid", "pubmed"],
]);

/** Schemes of addresses, which look like a prefix and are none. */
const SCHEME = /^(https?|ftp|file|urn|mailto|rdf|javascript|data):/i;

const trimmed = (text: string) => /[^\s+](.*[^\s+])?/s.exec(text)?.[0] ?? "";

/** Gives `prefix:local`, or nothing for text that names no entry of a database. */
export function compactIdentifier(given: string): string | undefined {
  const text = OTHER_HOMES.reduce(
    (rest, [home, prefix]) => rest.replace(home, prefix),
    given.trim(),
  );
  const wrapped = WRAPPER.test(text);
  const pattern = wrapped ? /^([a-z][\w.-]*)(?:[/:]|%3A)(.+)$/is : /^([a-z][\w.-]*):(\S+)$/i;
  const [, written, rest] = pattern.exec(text.replace(WRAPPER, "")) ?? [];
  if (!written || !rest || (!wrapped && SCHEME.test(text))) return undefined;
  const local = trimmed(/^(urn|http)/i.test(given.trim()) ? percentDecoded(rest) : rest);
  const plain = written.toLowerCase().replace(/^obo\./, "");
  const prefix =
    plain === "brenda" && /^BTO:/i.test(local) ? "bto" : (SYNONYMS.get(plain) ?? plain);
  const repeated = [":", "_"].some((mark) => local.toLowerCase().startsWith(prefix + mark));
  const value = repeated ? local.slice(prefix.length + 1) : local;
  return value ? `${prefix}:${value}` : undefined;
}

export const normaliseIdentifier = (given: string) => compactIdentifier(given) ?? given.trim();

/** Where a person can read about it. */
export function addressOfTerm(term: string): string | undefined {
  if (/^https?:\/\//.test(term)) return term;
  return (
    compactIdentifier(term) &&
    `https://identifiers.org/${encodeURI(term).replace(/[?#]/g, encodeURIComponent)}`
  );
}
