import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogues } from "#catalogues/index";
import { variableOf } from "#core/config/outside";
import { settingsSchema } from "#core/config/settings";
import { program } from "./main";

const manual = readFileSync("docs/operations.md", "utf8");

const namesIn = (command) =>
  command.commands.flatMap((child) => [
    child.name(),
    ...child.options.map(({ long }) => long),
    ...namesIn(child),
  ]);

test("every command, flag, setting and outside address is in the manual", () => {
  const settings = [
    ...Object.keys(settingsSchema.shape),
    ...Object.keys(settingsSchema.parse({}).limits),
  ].map((name) => `\`${name}\``);
  const variables = catalogues.flatMap(({ outside = [] }) => outside.map(variableOf));
  expect(
    [...namesIn(program), ...settings, ...variables].filter((name) => !manual.includes(name)),
  ).toEqual([]);
});
