// The linter keeps the floors apart. Within a floor, folders must still form a hierarchy.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { expect, test } from "vitest";

const { imports: aliases } = JSON.parse(readFileSync("package.json", "utf8"));

function folderOf(specifier, from) {
  if (specifier.startsWith(".")) return dirname(join(from, specifier));
  const [alias, ...rest] = specifier.split("/");
  const target = aliases[`${alias}/*`];
  return target && dirname(join(target.replace("*", rest.join("/"))));
}

const importsValues = (names) =>
  !names.startsWith("type ") &&
  names.split(/[{},]/).some((name) => name.trim() && !name.trim().startsWith("type "));

/** By folder, the other folders whose values it imports. */
function graphOf(sources) {
  const graph = new Map();
  for (const [file, text] of sources) {
    const from = dirname(file);
    graph.set(from, graph.get(from) ?? new Set());
    for (const [, names, specifier] of text.matchAll(
      /^(?:import|export) ([^;"=]+) from "([^"]+)";/gm,
    )) {
      const to = folderOf(specifier, from);
      if (to && to !== from && importsValues(names)) graph.get(from).add(to);
    }
  }
  return graph;
}

function circlesIn(graph) {
  const [circles, done] = [[], new Set()];
  const visit = (folder, way) => {
    if (way.includes(folder))
      return void circles.push([...way.slice(way.indexOf(folder)), folder].join(" → "));
    if (done.has(folder)) return;
    for (const next of graph.get(folder) ?? []) visit(next, [...way, folder]);
    done.add(folder);
  };
  for (const folder of graph.keys()) visit(folder, []);
  return circles;
}

test("no folders import each other's values, however long the way round", () => {
  const files = ["app", "db", "lib"]
    .flatMap((top) =>
      readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`),
    )
    .filter((file) => /\.tsx?$/.test(file) && !file.includes(".test"));
  expect(files.length).toBeGreaterThan(500);
  expect(circlesIn(graphOf(files.map((file) => [file, readFileSync(file, "utf8")])))).toEqual([]);
});

test("a circle of values is found, and one of types is none", () => {
  const circle = (names) =>
    circlesIn(
      graphOf([
        ["lib/core/a/x.ts", 'import { y } from "../b/y";'],
        ["lib/core/b/y.ts", `import ${names} from "#core/a/x";`],
      ]),
    );
  expect([circle("{ type X, x }"), circle("{ type X }"), circle("type { X }")]).toEqual([
    ["lib/core/a → lib/core/b → lib/core/a"],
    [],
    [],
  ]);
});
