export type Json = string | number | boolean | null | Json[] | JsonObject;

export type JsonObject = { [key: string]: Json };

/** The values of an item's fields, by field name. */
export type Properties = JsonObject;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function asList(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export const asText = (value: Json | undefined): string =>
  value === undefined || typeof value === "object" ? "" : String(value);

export const asTexts = (value: Json | undefined): string[] => asList(value).map(asText);

export const asObjects = (value: Json | undefined): JsonObject[] => asList(value).filter(isObject);

/** Every value at a dotted path, through any lists on the way. */
export function valuesAt(value: Json | undefined, path: string): Json[] {
  if (Array.isArray(value)) return value.flatMap((entry) => valuesAt(entry, path));
  if (!isObject(value)) return [];
  const dot = path.indexOf(".");
  const key = dot < 0 ? path : path.slice(0, dot);
  if (!Object.hasOwn(value, key)) return [];
  return dot < 0 ? asList(value[key]) : valuesAt(value[key], path.slice(dot + 1));
}

/** The order of an object's keys does not count; the order of a list does. */
export function isSame(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((value, index) => isSame(value, b[index]));
  }
  if (isObject(a) && isObject(b)) {
    return (
      Object.keys(a).every((key) => isSame(a[key], b[key])) &&
      Object.keys(b).every((key) => Object.hasOwn(a, key) || (b[key] ?? null) === null)
    );
  }
  return (a ?? null) === (b ?? null);
}

export function pick(properties: Properties, keep: (name: string) => boolean): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([name]) => keep(name)));
}
