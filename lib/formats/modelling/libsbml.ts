// libSBML, as WebAssembly. It blocks and takes over the process's error handlers, so only the
// checking process may load it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Finding } from "./reading";

type Category =
  "UNITS_CONSISTENCY" | "SBO_CONSISTENCY" | "MODELING_PRACTICE" | "GENERAL_CONSISTENCY";

interface SbmlDocument {
  getNumErrors(): number;
  getError(index: number): { getMessage(): string };
  setConsistencyChecks(category: number, on: boolean): void;
  checkConsistency(): number;
}

type LibSbml = Record<`LIBSBML_CAT_${Category}`, number> & {
  SBMLReader: new () => { readSBMLFromString(text: string): SbmlDocument };
  HEAPU32: Uint32Array;
  getPointer(object: object): number;
  destroy(object: object): void;
};

/** An error shows only its message. The rest is read from its 32-bit words, as this exact version lays them out. */
const WORDS = { code: 1, severity: 8, line: 10 };
const ERROR_SEVERITY = 2;

export type SbmlFinding = Finding & { severe: boolean };

let loading: Promise<{ library: LibSbml }> | undefined;

/** The module is a thenable that resolves to itself, so awaiting it would never end. */
function load(): Promise<{ library: LibSbml }> {
  const require = createRequire(import.meta.url);
  loading ??= new Promise((resolve) => {
    const wasmBinary = readFileSync(require.resolve("libsbmljs_stable/libsbml.wasm"));
    require("libsbmljs_stable")({ wasmBinary }).then((library: LibSbml) => resolve({ library }));
  });
  return loading;
}

/** A message states the general rule, a reference, and then what is wrong here, which is the useful part. */
function inPlainWords(message: string): string {
  const lines = message
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("Reference:"));
  const text = (lines.length > 1 ? lines.slice(1) : lines).join(" ");
  return text
    .replace(
      /^(Data type mismatch for the value of an attribute|Missing a required XML attribute)\. /,
      "",
    )
    .replace(/http:\/\/www\.sbml\.org\/[^\s:]+ /g, "")
    .replace(/a double \(decimal number\)\..*/, "a number, written with a decimal point")
    .replace(/<(\w+)>/g, "$1")
    .replace(/\s+/g, " ")
    .replace(/\.$/, "")
    .slice(0, 600)
    .toWellFormed();
}

/** Reads a document afresh. Unless that fails, and if `without` is given, it checks all categories but those. */
export async function runLibSbml(text: string, without?: Category[]): Promise<SbmlFinding[]> {
  const { library } = await load();
  const reader = new library.SBMLReader();
  const document = reader.readSBMLFromString(text);
  const findings = () =>
    Array.from({ length: document.getNumErrors() }, (_, index) => {
      const error = document.getError(index);
      const word = (place: number) => library.HEAPU32[library.getPointer(error) / 4 + place] ?? 0;
      return {
        code: word(WORDS.code),
        line: word(WORDS.line) || undefined,
        severe: word(WORDS.severity) >= ERROR_SEVERITY,
        message: inPlainWords(error.getMessage()),
      };
    });
  if (without && !findings().some(({ severe }) => severe)) {
    for (const category of without)
      document.setConsistencyChecks(library[`LIBSBML_CAT_${category}`], false);
    document.checkConsistency();
  }
  const found = findings();
  library.destroy(document);
  library.destroy(reader);
  return found;
}
