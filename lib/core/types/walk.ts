import { remembered } from "#base/collections";
import { isObject, type Json, type Properties } from "#base/json";
import type { Field, FieldKind, Fields } from "./shape";

export interface Place {
  field: Field;
  /** The field's dotted name, such as `tags.source`. */
  name: string;
  /** The way to this very value, such as `["tags", 2, "source"]`. */
  path: (string | number)[];
}

type Mapper = (value: Json, place: Place) => Json;

function mapEntry(entry: Json, place: Place, kind: FieldKind, map: Mapper): Json {
  if (place.field.kind === kind) return map(entry, place);
  const { fields } = place.field;
  return fields && isObject(entry) ? mapValues(fields, entry, kind, map, place) : entry;
}

const kindsIn = remembered(
  (field: Field): Set<FieldKind> =>
    new Set([
      field.kind,
      ...Object.values(field.fields ?? {}).flatMap((member) => [...kindsIn(member)]),
    ]),
);

/** A copy in which each value of one kind, in lists and objects too, has gone through `map`. */
export function mapValues(
  fields: Fields,
  values: Properties,
  kind: FieldKind,
  map: Mapper,
  parent?: Place,
): Properties {
  const mapped = { ...values };
  for (const key in values) {
    const field = fields[key];
    const value = values[key];
    if (value === undefined || !field || !kindsIn(field).has(kind)) continue;
    const name = parent ? `${parent.name}.${key}` : key;
    const path = [...(parent?.path ?? []), key];
    mapped[key] = Array.isArray(value)
      ? value.map((entry, index) =>
          mapEntry(entry, { field, name, path: [...path, index] }, kind, map),
        )
      : mapEntry(value, { field, name, path }, kind, map);
  }
  return mapped;
}

export function findValues(fields: Fields, values: Properties, kind: FieldKind) {
  const found: (Place & { value: Json })[] = [];
  mapValues(fields, values, kind, (value, place) => {
    found.push({ field: place.field, name: place.name, path: place.path, value });
    return value;
  });
  return found;
}
