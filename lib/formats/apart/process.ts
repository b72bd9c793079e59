// The process in which files are read. See `pool.ts`.
import { FormatError } from "#base/errors";
import { messagesOf, receiver, type Word } from "./messages";

const LARGEST_TO_KEEP = 300 * 1024 * 1024;

let running: AsyncIterator<unknown> | undefined;

const isSpent = () => process.memoryUsage.rss() > LARGEST_TO_KEEP;

const refusal = (message: string): Word => ({ kind: "refusal", message, spent: isSpent() });

async function step(word: Word): Promise<IteratorResult<unknown>> {
  if (word.kind === "call") {
    const [module, name] = word.task;
    const value = await (await import(module))[name](...word.given);
    running = value?.[Symbol.asyncIterator]?.();
    if (!running) return { done: true, value };
  }
  return (await running?.next()) ?? { done: true, value: undefined };
}

async function answer(word: Word): Promise<Word> {
  try {
    const { done, value } = await step(word);
    return done ? { kind: "return", value, spent: isSpent() } : { kind: "yield", value };
  } catch (error) {
    if (error instanceof FormatError) return refusal(error.message);
    // A text, a list or the stack has outgrown what the engine allows.
    if (error instanceof RangeError)
      return refusal("The file is too large or too intricate to be read");
    return { kind: "fault", message: String(error instanceof Error ? error.stack : error) };
  }
}

process.on(
  "message",
  receiver(async (word) => {
    for (const message of messagesOf(await answer(word))) process.send?.(message);
  }),
);
process.on("disconnect", () => process.exit(0));
