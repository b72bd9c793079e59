// What is known of a model file once it has been read, in the same form for every format.
import { FormatError } from "#base/errors";

export type ModelFormat = "SBML" | "CellML" | "NeuroML";

export type Finding = {
  message: string;
  line?: number;
  /** libSBML's number for it. */
  code?: number;
  /** How often it occurs, if more than once. Only the first place is given. */
  times?: number;
  /** In an archive, the file that it is about. */
  file?: string;
};

export type Participants = Record<"reactants" | "products" | "modifiers", string[]>;

/** A species, a reaction, a variable or the like. */
export type Part = {
  /** In the plural, as the heading of its table. */
  kind: string;
  /** Unique within its kind. */
  id: string;
  /** By the label that a person reads. */
  values: Record<string, string>;
  participants?: Participants;
};

export type Annotation = {
  qualifier: string;
  /** The id of what is annotated. */
  subject: string;
  uri: string;
  term: string;
};

export type Reading = {
  format: ModelFormat;
  version: string;
  id?: string;
  name?: string;
  notes?: string;
  /** The archive or compression around the model, and in an archive, the model's own file. */
  container?: "gzip" | "COMBINE archive";
  member?: string;
  parts: Part[];
  annotations: Annotation[];
  warnings: Finding[];
};

/** What one format's reader gives. `needs` names the files that the model refers to. */
export type Contents = Omit<Reading, "format" | "annotations"> & {
  needs?: { name: string; line: number }[];
};

export function describeFinding({ file, line, message, code, times }: Finding): string {
  const place = [file, line && `${file ? "line" : "Line"} ${line}`].filter(Boolean).join(", ");
  const remarks = [
    code && `SBML rule ${code}`,
    times && `${times.toLocaleString("en")} times`,
  ].filter(Boolean);
  return `${place && `${place}: `}${message}${remarks.length > 0 ? ` (${remarks.join(", ")})` : ""}`;
}

export class InvalidModel extends FormatError {
  constructor(readonly findings: Finding[]) {
    super(findings.map(describeFinding).join("\n"));
  }
}

/** Findings of one kind become one, so that a thousand alike do not bury the rest. */
export function grouped(findings: Finding[]): Finding[] {
  const kinds = new Map<string | number, Finding>();
  for (const finding of findings) {
    const kind = finding.code ?? finding.message.replace(/'[^']*'/g, "");
    const first = kinds.get(kind);
    kinds.set(kind, first ? { ...first, times: (first.times ?? 1) + 1 } : finding);
  }
  return [...kinds.values()];
}

export function partOf(kind: string, id: string, values: Record<string, string | undefined>): Part {
  const given = Object.entries(values).flatMap(([label, value]) => (value ? [[label, value]] : []));
  return { kind, id, values: Object.fromEntries(given) };
}

/** Some parts, such as rules, have no id of their own, and two may be named alike. */
export function withDistinctIds(parts: Part[]): Part[] {
  const seen = new Map<string, number>();
  return parts.map((part) => {
    const key = `${part.kind}\n${part.id}`;
    const place = (seen.get(key) ?? 0) + 1;
    seen.set(key, place);
    return place === 1 ? part : { ...part, id: `${part.id} (${place})` };
  });
}
