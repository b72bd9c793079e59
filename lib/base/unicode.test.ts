import { expect, test } from "vitest";
import { normalised } from "./unicode";

test("long text is normalised, unless it piles marks on one letter", () => {
  expect(normalised("Mu\u0308ller ".repeat(500), "NFC")).toBe("Müller ".repeat(500));
  const pile = "\u0301\u0316".repeat(1000);
  expect(normalised(pile, "NFC")).toBe(pile);
  expect(pile.normalize("NFC")).not.toBe(pile);
});
