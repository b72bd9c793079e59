export const unique = <T>(values: Iterable<T>): T[] => [...new Set(values)];

export function groupBy<T, K>(values: Iterable<T>, keyOf: (value: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const value of values) {
    const key = keyOf(value);
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}

/** Looks up a name that came from outside, which must not find `constructor` or its kin. */
export function own<T>(
  record: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** For an object that is written out in the code, and so has no more keys than its type says. */
export const keysOf = <T extends object>(record: T) => Object.keys(record) as (keyof T & string)[];

export function only<T>(values: readonly T[]): T {
  const [value] = values;
  if (value === undefined || values.length > 1) throw new Error("Expected exactly one value");
  return value;
}

/** Works a thing out once for each object, such as a type, that it depends on alone. */
export function remembered<K extends object, V>(work: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key) as V;
  };
}

/** Regroups a stream into arrays. One is cut short once its entries' weights reach `heaviest`. */
export async function* inBatches<T>(
  source: AsyncIterable<T>,
  size: number,
  weigh: (entry: T) => number = () => 0,
  heaviest = 4_000_000,
): AsyncGenerator<T[]> {
  let batch: T[] = [];
  let weight = 0;
  for await (const entry of source) {
    batch.push(entry);
    weight += weigh(entry);
    if (batch.length < size && weight < heaviest) continue;
    yield batch;
    [batch, weight] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/**
 * Works through a list in order, beginning each entry as soon as the one before calls `next` or
 * ends. It never leaves work running behind it, even when one entry fails.
 */
export async function overlapped<T, R>(
  list: T[],
  work: (entry: T, next: () => void) => Promise<R>,
): Promise<R[]> {
  const begun: Promise<R>[] = [];
  let failed = false;
  for (const entry of list) {
    if (failed) break;
    await new Promise<void>((next) => {
      const running = work(entry, next);
      begun.push(running);
      running
        .catch(() => {
          failed = true;
        })
        .then(() => next());
    });
  }
  await Promise.allSettled(begun);
  return Promise.all(begun);
}
