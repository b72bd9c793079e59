// The process in which models are checked. See `checker.ts`.
import { FormatError } from "../errors";
import type { Answer, Question } from "./checker";
import { readModel } from "./read";
import { InvalidModel } from "./reading";

const MOST_ERRORS = 20;

async function answer({ bytes, limit }: Question): Promise<Answer> {
  try {
    return { reading: await readModel(Buffer.from(bytes), limit) };
  } catch (error) {
    if (error instanceof InvalidModel) return { errors: error.findings.slice(0, MOST_ERRORS) };
    if (error instanceof FormatError) return { errors: [{ message: error.message }] };
    // A library that has failed cannot be used again.
    process.exit(1);
  }
}

process.on("message", async (question: Question) => process.send?.(await answer(question)));
process.on("disconnect", () => process.exit(0));
