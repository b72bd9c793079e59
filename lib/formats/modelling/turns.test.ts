import { expect, test } from "vitest";
import { Busy } from "#base/errors";
import { Turns } from "./turns";

test("one check goes ahead of the many that others sent before it", async () => {
  const turns = new Turns();
  const ended = [];
  const senders = [..."aaaaabbbbbc"];
  await Promise.all(senders.map((sender) => turns.take(sender, async () => ended.push(sender))));
  expect(ended.slice(0, 3)).toEqual(["a", "b", "c"]);
  expect(ended.toSorted()).toEqual(senders);
});

test("whoever fills the line is refused, and others are not", async () => {
  const turns = new Turns();
  const outcomes = await Promise.allSettled(
    [..."a".repeat(22), "b"].map((sender) => turns.take(sender, async () => sender)),
  );
  expect(outcomes.slice(-3).map(({ value, reason }) => value ?? reason)).toEqual([
    "a",
    expect.any(Busy),
    "b",
  ]);
});
