import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readConfiguration } from "#catalogues/index";
import { variableOf } from "#features/outside/calls";
import { outsideServices } from "#features/site/create-site";
import { program } from "./main";

const manual = readFileSync("docs/operations.md", "utf8");

const namesIn = (command) =>
  command.commands.flatMap((child) => [
    child.name(),
    ...child.options.map(({ long }) => long),
    ...namesIn(child),
  ]);

test("every command, flag, setting and outside address is in the manual", () => {
  const { catalogues, settings: defaults } = readConfiguration();
  const settings = [...Object.keys(defaults), ...Object.keys(defaults.limits)].map(
    (name) => `\`${name}\``,
  );
  const variables = outsideServices(catalogues).map(variableOf);
  expect(
    [...namesIn(program), ...settings, ...variables].filter((name) => !manual.includes(name)),
  ).toEqual([]);
});
