// Makes a reader into a function that runs it in another process. Its first argument is the file, as
// bytes or as a path, and what it takes and gives must be plain data.
import { stat } from "node:fs/promises";
import { SLICE } from "#base/slices";
import type { Source } from "../compression";
import type { Task } from "./messages";
import { Pool } from "./pool";

const LIMITS = { seconds: 300, memoryMegabytes: 4096, failure: "The file could not be read" };

/** Two pools, so that a small file does not wait for large ones. */
const [small, large] = [new Pool(3), new Pool(3, 3)];

async function poolFor(file: Source): Promise<Pool> {
  return (typeof file === "string" ? (await stat(file)).size : file.length) > SLICE ? large : small;
}

type Reader<Result = unknown> = (file: never, ...rest: never[]) => Result;

export const apart =
  <R extends Reader>(...task: Task) =>
  async (...given: Parameters<R>) =>
    (await (await poolFor(given[0])).run(task, given, LIMITS)) as Awaited<ReturnType<R>>;

/** For a reader that yields its results. */
export const streamedApart = <R extends Reader<AsyncIterable<unknown>>>(...task: Task) =>
  async function* (...given: Parameters<R>) {
    yield* (await poolFor(given[0])).stream(task, given, LIMITS);
  } as (...given: Parameters<R>) => ReturnType<R>;
