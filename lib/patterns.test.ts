// Every regular expression in the source takes time in proportion to the text that it meets.
import { readdirSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { check } from "recheck";
import { expect, test } from "vitest";
import { parseAst } from "vitest/node";

// The checker's program comes in a package for some platforms; the others run it as JavaScript.
const PACKAGED = ["linux-x64", "darwin-x64", "darwin-arm64", "win32-x64"];
process.env.RECHECK_BACKEND = PACKAGED.includes(`${process.platform}-${process.arch}`)
  ? "native"
  : "pure";

/** It proves what it can. Look-arounds it attacks, with a seed and a count of steps, but no clock. */
const SETTINGS = {
  randomSeed: 1,
  timeout: null,
  attackTimeout: null,
  incubationTimeout: null,
  seedingTimeout: null,
  maxIteration: 2,
  maxAttackStringSize: 30_000,
  attackLimit: 20_000_000,
};

function* nodesOf(node) {
  if (!node || typeof node !== "object") return;
  yield node;
  for (const child of Object.values(node)) yield* nodesOf(child);
}

/** A pattern that is built may use only the constants of its file, so that it can be known here. */
function patternsIn(source, file = "sample.ts") {
  const nodes = [...nodesOf(parseAst(source, { lang: file.split(".").at(-1) }))];
  const constants = new Map(
    nodes
      .filter(({ kind }) => kind === "const")
      .flatMap(({ declarations }) => declarations.map(({ id, init }) => [id.name, init])),
  );
  const evaluate = (expression) => {
    const used = [...nodesOf(expression)].filter(({ name }) => name && constants.get(name));
    const scope = Object.fromEntries(used.map(({ name }) => [name, evaluate(constants.get(name))]));
    return runInNewContext(source.slice(expression.start, expression.end), scope, file);
  };
  return nodes
    .filter(({ regex, callee }) => regex || callee?.name === "RegExp")
    .map((node) =>
      node.regex ? new RegExp(node.regex.pattern, node.regex.flags) : evaluate(node),
    );
}

async function isLinear({ source, flags }) {
  // The checker tries a sticky pattern at every place, which the engine does not.
  const tried = flags.includes("y") ? `^(?:${source})` : source;
  return (await check(tried, flags.replace("y", ""), SETTINGS)).status === "safe";
}

test("slow patterns are found, whether written out or built", async () => {
  const patterns = patternsIn(String.raw`
    const DIGITS = "\\d+";
    const all = [/^\d*\.?\d+$/, new RegExp(DIGITS + " " + DIGITS, "g"), /(?<=a)\w+!/, /^\d+$/];`);
  expect(await Promise.all(patterns.map(isLinear))).toEqual([false, false, false, true]);
  expect(() => patternsIn("(name) => new RegExp(name)")).toThrow("name is not defined");
});

test("no pattern in the source is slow", { timeout: 600_000 }, async () => {
  const files = ["app", "db", "lib"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((file) => /(?<!\.test|\.d)\.tsx?$/.test(file));
  const found = new Map(
    files.flatMap((file) =>
      patternsIn(readFileSync(file, "utf8"), file).map((pattern) => [
        String(pattern),
        { file, pattern },
      ]),
    ),
  );
  expect(found.size).toBeGreaterThan(300);
  const slow = [];
  for (const { file, pattern } of found.values()) {
    if (!(await isLinear(pattern))) slow.push(`${file}: ${pattern}`);
  }
  expect(slow).toEqual([]);
});
