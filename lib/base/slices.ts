// Work on large values is done a slice at a time, so that other requests are served in between.
import { createHash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MS = 10;
/** In characters or bytes: about what can be copied, parsed or written out in that time. */
export const SLICE = 1_000_000;
/** Making a value costs about as much as copying this many characters. */
const VALUE_WEIGHT = 50;

let lastPause = 0;

/** Lets others have their turn, unless they have just had one. Awaiting a promise alone does not. */
export async function pause(): Promise<void> {
  if (performance.now() - lastPause < SLICE_MS) return;
  await nextTurn();
  lastPause = performance.now();
}

export async function mapInSlices<T, R>(list: Iterable<T>, work: (entry: T) => R | Promise<R>) {
  const results: R[] = [];
  for (const entry of list) {
    results.push(await work(entry));
    await pause();
  }
  return results;
}

/** Even listing a large object's keys is slow, and it is weighed at each level above it. */
const heavy = new WeakSet<object>();

/** Stops counting once the value is known to be more than a slice. */
export function weightOf(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return VALUE_WEIGHT + value.length;
  let weight = VALUE_WEIGHT;
  if (typeof value !== "object" || value === null) return weight;
  if (heavy.has(value)) return SLICE + 1;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    weight += weightOf(Reflect.get(value, key));
    if (weight <= SLICE) continue;
    heavy.add(value);
    break;
  }
  return weight;
}

/** An entry that is more than a slice by itself is alone in its own. */
export function* slicesOf<T>(list: T[]): Generator<T[]> {
  let [start, weight] = [0, 0];
  for (const [index, entry] of list.entries()) {
    const own = weightOf(entry);
    if (index > start && weight + own > SLICE) {
      yield list.slice(start, index);
      [start, weight] = [index, 0];
    }
    weight += own;
  }
  if (start < list.length) yield list.slice(start);
}

export function* slicesOfBytes(bytes: Uint8Array, size = SLICE): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += size)
    yield bytes.subarray(start, start + size);
}

export async function joinBytes(parts: Uint8Array[]): Promise<Buffer> {
  const whole = Buffer.allocUnsafe(parts.reduce((size, { length }) => size + length, 0));
  let size = 0;
  for (const part of parts) {
    whole.set(part, size);
    size += part.length;
    await pause();
  }
  return whole;
}

/** In hexadecimal. */
export async function digestOf(algorithm: string, ...parts: Uint8Array[]): Promise<string> {
  const hash = createHash(algorithm);
  await mapInSlices(
    parts.flatMap((part) => [...slicesOfBytes(part)]),
    (slice) => hash.update(slice),
  );
  return hash.digest("hex");
}

/** What `JSON.stringify` gives, in parts. */
export function* jsonInSlices(value: unknown): Generator<string> {
  if (typeof value !== "object" || value === null || weightOf(value) <= SLICE) {
    yield JSON.stringify(value);
  } else if (Array.isArray(value)) {
    let before = "[";
    for (const slice of slicesOf(value)) {
      yield before;
      yield* slice.length > 1
        ? [JSON.stringify(slice).slice(1, -1)]
        : jsonInSlices(slice[0] ?? null);
      before = ",";
    }
    yield "]";
  } else {
    let before = "{";
    for (const name of Object.keys(value)) {
      const member = (value as Record<string, unknown>)[name];
      if (member === undefined) continue;
      yield `${before}${JSON.stringify(name)}:`;
      yield* jsonInSlices(member);
      before = ",";
    }
    yield before === "{" ? "{}" : "}";
  }
}

/** Turns texts into bytes, in pieces that are neither many nor large. */
export async function* encodeInSlices(texts: Iterable<string> | AsyncIterable<string>) {
  let waiting = "";
  for await (const text of texts) {
    waiting += text;
    if (waiting.length < SLICE / 10) continue;
    yield Buffer.from(waiting);
    waiting = "";
    await pause();
  }
  if (waiting) yield Buffer.from(waiting);
}

export async function jsonBytes(value: unknown): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const part of encodeInSlices(jsonInSlices(value))) parts.push(part);
  return joinBytes(parts);
}
