// Checks a model in another process, under the site's limits of time and memory.
import { Pool } from "../apart/pool";
import type { readOrRefuse } from "./read";
import { InvalidModel, type Reading } from "./reading";
import { Turns } from "./turns";

export interface Limits {
  unpackedBytes: number;
  seconds: number;
  memoryMegabytes: number;
}

const LARGEST_SMALL = 256 * 1024;

/** Small files have places of their own, and so never wait for large ones. */
const [small, large] = [new Turns(), new Turns()];
/** With a process for each of those places. */
const checkers = new Pool(4, 10);

async function checkNow(bytes: Buffer, limits: Limits): Promise<Reading> {
  const answer = (await checkers.run(
    ["#formats/modelling/read", "readOrRefuse"],
    [bytes, limits.unpackedBytes],
    { ...limits, failure: "The model could not be checked" },
  )) as Awaited<ReturnType<typeof readOrRefuse>>;
  if ("errors" in answer) throw new InvalidModel(answer.errors);
  return answer;
}

/** Throws a `FormatError` for a file that will not do, and `Busy` when too many are waiting. */
export function checkModel(
  bytes: Buffer,
  limits: Limits,
  sender: unknown = Symbol(),
): Promise<Reading> {
  return (bytes.length > LARGEST_SMALL ? large : small).take(sender, () => checkNow(bytes, limits));
}
