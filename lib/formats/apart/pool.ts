// Reads files in processes of their own, so that no request waits for another's file. A thread would
// not do: its WebAssembly memory cannot be capped, and a library that aborts would take the server with it.
import { type ChildProcess, spawn } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { Busy, FormatError } from "#base/errors";
import { pause } from "#base/slices";
import { messagesOf, receiver, type Task, type Word } from "./messages";

export interface Limits {
  /** For each answer. */
  seconds: number;
  memoryMegabytes: number;
  /** Starts the sentence "… within 60 seconds". */
  failure: string;
}

const MOST_WAITING = 20;
const IDLE_MS = 20_000;
const WASM_PAGES_PER_MEGABYTE = 16;

function start({ memoryMegabytes }: Limits, niceness: number): ChildProcess {
  const flags = [
    `--max-old-space-size=${memoryMegabytes}`,
    `--wasm-max-mem-pages=${memoryMegabytes * WASM_PAGES_PER_MEGABYTE}`,
    "--import=tsx",
  ];
  const child = spawn(process.execPath, [...flags, "lib/formats/apart/process.ts"], {
    cwd: process.env.ACCESSIO_ROOT,
    // It reads files from strangers, and so is told no secrets.
    env: { NODE_ENV: "production", SystemRoot: process.env.SystemRoot },
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
  });
  if (child.pid) setPriority(child.pid, Math.min(19, getPriority() + niceness));
  child.on("error", () => {}).unref();
  child.channel?.unref();
  return child;
}

async function send(child: ChildProcess, word: Word): Promise<void> {
  for (const message of messagesOf(word)) {
    await new Promise((sent) => child.send(message, sent));
    await pause();
  }
}

function ask(child: ChildProcess, word: Word, limits: Limits): Promise<Word> {
  return new Promise((resolve, reject) => {
    const finish = (settle: () => void) => {
      clearTimeout(deadline);
      child.off("message", listen).off("exit", died);
      settle();
    };
    const fail = (limit: string) =>
      finish(() => reject(new FormatError(`${limits.failure} within ${limit}`)));
    const died = () => fail(`${limits.memoryMegabytes} MB of memory`);
    const deadline = setTimeout(() => fail(`${limits.seconds} seconds`), limits.seconds * 1000);
    const listen = receiver((answer) => finish(() => resolve(answer)));
    child.on("message", listen).on("exit", died);
    if (!child.connected) died();
    else send(child, word).catch((error) => finish(() => reject(error)));
  });
}

export class Pool {
  private readonly idle = new Map<ChildProcess, { timer: NodeJS.Timeout; limits: Limits }>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  /** With `niceness`, its processes get less of a core that the server wants too. */
  constructor(
    private readonly atOnce: number,
    private readonly niceness = 0,
  ) {}

  private take(limits: Limits): ChildProcess {
    for (const [child, kept] of this.idle) {
      if (kept.limits.memoryMegabytes !== limits.memoryMegabytes) continue;
      clearTimeout(kept.timer);
      this.idle.delete(child);
      if (child.connected) return child;
    }
    return start(limits, this.niceness);
  }

  private keep(child: ChildProcess, limits: Limits): void {
    const timer = setTimeout(() => this.idle.delete(child) && child.kill(), IDLE_MS).unref();
    this.idle.set(child, { timer, limits });
  }

  private async *converse(task: Task, given: unknown[], limits: Limits) {
    const child = this.take(limits);
    let reusable = false;
    try {
      let answer = await ask(child, { kind: "call", task, given }, limits);
      for (; answer.kind === "yield"; answer = await ask(child, { kind: "next" }, limits))
        yield answer.value;
      if (answer.kind === "fault") throw new Error(answer.message);
      reusable = !("spent" in answer && answer.spent);
      if (answer.kind === "refusal") throw new FormatError(answer.message);
      return "value" in answer ? answer.value : undefined;
    } finally {
      if (reusable) this.keep(child, limits);
      else child.kill("SIGKILL");
    }
  }

  /** Yields what the task yields, each when it is asked for. Throws `Busy` when too many are waiting. */
  async *stream(task: Task, given: unknown[], limits: Limits): AsyncGenerator<unknown, unknown> {
    if (this.waiting.length >= MOST_WAITING) throw new Busy();
    if (this.running < this.atOnce) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return yield* this.converse(task, given, limits);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  /** For a task that yields nothing. */
  async run(task: Task, given: unknown[], limits: Limits): Promise<unknown> {
    return (await this.stream(task, given, limits).next()).value;
  }
}
