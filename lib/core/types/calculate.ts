import { isObject, type Json, type Properties } from "#base/json";
import type { ItemType, OwnCalculated } from "./item-type";

function calculateInside(value: Json, path: string[], own: OwnCalculated["own"]): Json {
  if (Array.isArray(value)) return value.map((entry) => calculateInside(entry, path, own));
  if (!isObject(value)) return value;
  const [key = "", ...deeper] = path;
  const inner = value[key];
  const result = deeper.length === 0 ? own(value) : inner && calculateInside(inner, deeper, own);
  return result === undefined ? value : { ...value, [key]: result };
}

/**
 * The properties that a version calculates from itself. One inside a sub-object comes with a copy
 * of the field that holds it.
 */
export function ownCalculated(type: ItemType, properties: Properties): Properties {
  const derived: Properties = {};
  for (const [name, calculated] of Object.entries(type.calculated)) {
    if (!("own" in calculated)) continue;
    const [top = "", ...deeper] = name.split(".");
    const holder = derived[top] ?? properties[top];
    const value =
      deeper.length === 0
        ? calculated.own(properties)
        : holder && calculateInside(holder, deeper, calculated.own);
    if (value !== undefined) derived[top] = value;
  }
  return derived;
}
