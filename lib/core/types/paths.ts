// What a dotted path such as `donor.organism.name` means for a type.
import { own } from "#base/collections";
import type { ItemType } from "./item-type";
import type { Registry } from "./registry";
import { allFields, type Field, type FieldKind, type Fields, type Visibility } from "./shape";

/** The properties that every item has. */
export const COLUMNS = {
  "@id": { label: "Address", kind: "text" },
  "@type": { label: "Type", kind: "text" },
  uuid: { label: "UUID", kind: "text" },
  accession: { label: "Accession", kind: "text" },
  title: { label: "Title", kind: "text" },
  display_title: { label: "Title", kind: "text" },
  status: { label: "Status", kind: "text" },
  version: { label: "Version", kind: "integer" },
  date_created: { label: "Created", kind: "date" },
  date_modified: { label: "Last changed", kind: "date" },
} satisfies Record<string, { label: string; kind: FieldKind }>;

export type ColumnName = keyof typeof COLUMNS;

/** The first part of a path: up to and including its first link, or all of it. */
export interface Hop {
  /** Where the value is kept. What is `unstored` is worked out on reading and cannot be searched. */
  source: "column" | "properties" | "derived" | "sheets" | "link" | "reverse" | "unstored";
  name: string;
  /** What is left of the path, for the items at the other end of a link. */
  rest: string;
  label: string;
  kind: FieldKind;
  many: boolean;
  visibility: Visibility;
  field?: Field;
  /** For a link: the types at its other end. */
  targets: ItemType[];
  /** For a link: the field that holds it, which for a reverse one is the other type's. */
  via: string;
}

const FILE_PARTS = ["download", "type", "href", "md5sum", "sha256", "size", "width", "height"];
const TERM_PARTS = ["@id", "title"];

const PLAIN = { rest: "", many: false, visibility: "public" as const, targets: [], via: "" };

function locateField(
  types: Registry,
  fields: Fields,
  segments: string[],
  source: "properties" | "sheets",
  prefix = "",
): Hop | undefined {
  const [key = "", ...tail] = segments;
  const field = own(fields, key);
  if (!field) return undefined;
  const name = prefix + key;
  const rest = tail.join(".");
  const { label, kind, many = false, visibility = "public" } = field;
  const hop: Hop = { ...PLAIN, source, name, label, kind, many, visibility, field };
  if (kind === "link")
    return { ...hop, source: "link", rest, via: name, targets: types.concrete(field.linkTo) };
  if (!rest || (kind === "term" && TERM_PARTS.includes(rest))) return hop;
  if (kind === "file" && FILE_PARTS.includes(rest)) {
    return {
      ...hop,
      name: `${name}.${rest}`,
      kind: /size|width|height/.test(rest) ? "integer" : "text",
    };
  }
  const inner = field.fields && locateField(types, field.fields, tail, source, `${name}.`);
  return inner && { ...inner, visibility, many: many || inner.many };
}

function locateCalculated(types: Registry, type: ItemType, path: string): Hop | undefined {
  const entry = Object.entries(type.calculated).find(
    ([name]) => path === name || path.startsWith(`${name}.`),
  );
  if (!entry) return undefined;
  const [name, calculated] = entry;
  const [top = ""] = name.split(".");
  const { label, kind = "text", many = false } = calculated;
  const visibility = calculated.visibility ?? type.fields[top]?.visibility ?? "public";
  const hop: Hop = {
    ...PLAIN,
    source: "unstored",
    name: path,
    label,
    kind,
    many: many || path !== top,
    visibility,
  };
  if ("sameAs" in calculated)
    return path === name ? locate(types, type, calculated.sameAs) : undefined;
  if ("linkFrom" in calculated) {
    const [source, ...via] = calculated.linkFrom.split(".");
    const rest = path.slice(name.length + 1);
    return {
      ...hop,
      source: "reverse",
      name,
      rest,
      kind: "link",
      many: true,
      via: via.join("."),
      targets: types.concrete(source),
    };
  }
  if (path !== name && kind !== "object") return undefined;
  return "own" in calculated
    ? { ...hop, source: "derived", kind: path === name ? kind : "text" }
    : hop;
}

export function locate(types: Registry, type: ItemType, path: string): Hop | undefined {
  const [top = "", ...tail] = path.split(".");
  const column = own(COLUMNS, path);
  if (column && !own(type.fields, path))
    return { ...PLAIN, source: "column", name: path, ...column };
  const sheet = own(type.sheets, top);
  const hop =
    locateCalculated(types, type, path) ??
    (sheet
      ? locateField(types, sheet.fields, tail, "sheets", `${top}.`)
      : locateField(types, type.fields, [top, ...tail], "properties"));
  return hop?.visibility === "sealed" ? undefined : hop;
}

/** Every hop of a path, by the first of the types for which it leads to the end. */
export function trace(types: Registry, candidates: ItemType[], path: string): Hop[] | undefined {
  for (const type of candidates) {
    const hop = locate(types, type, path);
    const onward = hop?.rest ? trace(types, hop.targets, hop.rest) : [];
    if (hop && onward) return [hop, ...onward];
  }
  return undefined;
}

export const reaches = (types: Registry, candidates: ItemType[], path: string) =>
  trace(types, candidates, path) !== undefined;

/** The paths that stay within one item of the type. */
export function ownPaths(type: ItemType): string[] {
  const sheets = Object.entries(type.sheets ?? {}).flatMap(([name, { fields }]) =>
    allFields(fields, `${name}.`),
  );
  const fields = [...allFields(type.fields), ...sheets].filter(
    ([, { visibility }]) => visibility !== "sealed",
  );
  return [
    ...Object.keys(COLUMNS),
    ...fields.map(([path]) => path),
    ...Object.keys(type.calculated),
  ];
}

/** The paths that someone who wrote this one may have meant: it is followed as far as it leads. */
export function nearbyPaths(types: Registry, candidates: ItemType[], path: string): string[] {
  const hops = candidates
    .flatMap((type) => locate(types, type, path) ?? [])
    .filter(({ rest }) => rest);
  const [hop] = hops;
  if (hop) return nearbyPaths(types, hop.targets, hop.rest).map((inner) => `${hop.name}.${inner}`);
  const tail = path.includes(".") ? path.slice(path.indexOf(".")) : "";
  const paths = candidates.flatMap(ownPaths);
  return [
    ...paths,
    ...paths
      .map((first) => first + tail)
      .filter((whole) => tail && reaches(types, candidates, whole)),
  ];
}
