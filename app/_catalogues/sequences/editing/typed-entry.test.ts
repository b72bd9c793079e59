import { expect, it } from "vitest";
import { sequenceFault } from "./typed-entry";

const organism = { segments: ["L", "S"], fields: [] };

it.each([
  [{ "letters:1": ">x\nAC" }, undefined],
  [{ "letters:0": " \n" }, "letters:0"],
  [{ "letters:1": ">a\nAC\n>b\nGT" }, "letters:1"],
  [{ "id:0": "a_S", "letters:0": "AC", "id:1": "a_S", "letters:1": "GT" }, "id:1"],
])("finds the fault of %j in %s", (texts, name) => {
  expect(sequenceFault(organism, texts)?.name).toBe(name);
});
