import { expect, test } from "vitest";
import { isOrcid, tidyOrcid } from "./orcid";

test("exactly one check digit fits, including 1 and X", () => {
  const fitting = (stem) => [..."0123456789X"].filter((digit) => isOrcid(stem + digit));
  expect(fitting("0000-0000-0000-000")).toEqual(["1"]);
  expect(fitting("0000-0000-0000-001")).toEqual(["X"]);
  expect(fitting("0000-0002-1825-009")).toEqual(["7"]);
});

test("a pasted address is cut down to the iD", () => {
  expect(tidyOrcid("https://orcid.org/0000 0000 0000 001x")).toBe("0000-0000-0000-001X");
});
