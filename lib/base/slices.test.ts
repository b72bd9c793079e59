import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { digestOf, jsonBytes, jsonInSlices, mapInSlices, SLICE } from "./slices";

const rows = Array.from({ length: 30_000 }, (_, index) => ({
  index,
  text: "é\n",
  none: undefined,
}));

test("JSON in slices is the same JSON, and no slice is large", async () => {
  const value = { at: new Date(0), none: undefined, rows, nested: [[rows], null, { rows }, []] };
  expect(String(await jsonBytes(value))).toBe(JSON.stringify(value));
  expect([...jsonInSlices(value)].filter(({ length }) => length > SLICE / 2)).toEqual([]);
});

test("a digest in slices is the same digest", async () => {
  const bytes = Buffer.alloc(2.5 * SLICE, "abc");
  expect(await digestOf("md5", bytes)).toBe(createHash("md5").update(bytes).digest("hex"));
});

test("others get their turn during long work", async () => {
  let served = false;
  setImmediate(() => {
    served = true;
  });
  const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
  expect(await mapInSlices([1, 2], () => sleep() && served)).toEqual([false, true]);
});
