// Checks models in processes of their own. A thread would not do: its WebAssembly memory cannot be
// capped, and a library that aborts would take the server with it.
import { type ChildProcess, spawn } from "node:child_process";
import { constants, setPriority } from "node:os";
import { FormatError } from "../errors";
import { type Finding, InvalidModel, type Reading } from "./reading";
import { Turns } from "./turns";

export type Question = { bytes: Uint8Array; limit: number };
export type Answer = { reading: Reading } | { errors: Finding[] };

export interface Limits {
  unpackedBytes: number;
  seconds: number;
  memoryMegabytes: number;
}

const IDLE_MS = 20_000;
/** WebAssembly never gives memory back, so a process that has read a large file is not kept. */
const LARGEST_TO_KEEP = 256 * 1024;
const WASM_PAGES_PER_MEGABYTE = 16;

export { CheckerBusy } from "./turns";

const idle = new Map<ChildProcess, { timer: NodeJS.Timeout; memoryMegabytes: number }>();
/** Small files have places of their own, and so never wait for large ones. */
const [small, large] = [new Turns(), new Turns()];

function start({ memoryMegabytes }: Limits): ChildProcess {
  const flags = [
    `--max-old-space-size=${memoryMegabytes}`,
    `--wasm-max-mem-pages=${memoryMegabytes * WASM_PAGES_PER_MEGABYTE}`,
    "--import=tsx",
  ];
  const child = spawn(process.execPath, [...flags, "lib/formats/modelling/checker-process.ts"], {
    cwd: process.env.ACCESSIO_ROOT,
    // It reads files from strangers, and so is told no secrets.
    env: { NODE_ENV: "production", SystemRoot: process.env.SystemRoot },
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
  });
  if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  child.on("error", () => {}).on("exit", () => idle.delete(child));
  child.unref();
  child.channel?.unref();
  return child;
}

function take(limits: Limits): ChildProcess {
  for (const [child, { timer, memoryMegabytes }] of idle) {
    if (memoryMegabytes !== limits.memoryMegabytes) continue;
    clearTimeout(timer);
    idle.delete(child);
    return child;
  }
  return start(limits);
}

function ask(child: ChildProcess, bytes: Buffer, limits: Limits): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const finish = (result: Answer | string) => {
      clearTimeout(deadline);
      child.off("message", finish).off("exit", died);
      if (typeof result === "string") reject(new FormatError(result));
      else resolve(result);
    };
    const died = () =>
      finish(`The model could not be checked within ${limits.memoryMegabytes} MB of memory`);
    const deadline = setTimeout(
      () => finish(`The model could not be checked within ${limits.seconds} seconds`),
      limits.seconds * 1000,
    );
    child.on("message", finish).on("exit", died);
    child.send({ bytes, limit: limits.unpackedBytes } satisfies Question);
  });
}

async function checkNow(bytes: Buffer, limits: Limits): Promise<Reading> {
  const child = take(limits);
  const answer = await ask(child, bytes, limits).catch((error) => {
    child.kill("SIGKILL");
    throw error;
  });
  if (bytes.length > LARGEST_TO_KEEP) child.kill();
  else idle.set(child, { ...limits, timer: setTimeout(() => child.kill(), IDLE_MS).unref() });
  if ("errors" in answer) throw new InvalidModel(answer.errors);
  return answer.reading;
}

/** Throws a `FormatError` for a file that will not do, and `CheckerBusy` when too many are waiting. */
export function checkModel(
  bytes: Buffer,
  limits: Limits,
  sender: unknown = Symbol(),
): Promise<Reading> {
  return (bytes.length > LARGEST_TO_KEEP ? large : small).take(sender, () =>
    checkNow(bytes, limits),
  );
}
