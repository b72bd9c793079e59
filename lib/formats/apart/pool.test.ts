import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { Busy, FormatError } from "#base/errors";
import { Pool } from "./pool";

const LIMITS = { seconds: 60, memoryMegabytes: 512, failure: "It was not read" };
const JSON_TASK = ["#formats/json", "parseJson"];
const pool = new Pool(1);
const parse = (text, limits = LIMITS) => pool.run(JSON_TASK, [Buffer.from(text), 5], limits);

test("long lists and many bytes arrive whole, both ways", async () => {
  const rows = Array.from({ length: 100_000 }, (_, index) => [`row ${index}`]);
  expect(await parse(JSON.stringify({ rows, few: [1] }))).toEqual({ rows, few: [1] });
  const bytes = Buffer.concat([Buffer.from("ID3"), randomBytes(3_000_000)]);
  const media = await pool.run(["#formats/media", "readMedia"], [bytes], LIMITS);
  expect(media.bytes.equals(bytes)).toBe(true);
});

test("a bad file, a fault and a deadline are told apart, and the pool works on", async () => {
  await expect(parse("{")).rejects.toThrow(FormatError);
  await expect(pool.run(["#formats/json", "nothing"], [], LIMITS)).rejects.not.toBeInstanceOf(
    FormatError,
  );
  await expect(parse("1", { ...LIMITS, seconds: 0.001 })).rejects.toThrow(
    "not read within 0.001 seconds",
  );
  expect(await parse("1")).toBe(1);
});

test("a stream that is left halfway frees its place", async () => {
  const fasta = Buffer.from(`>a\n${"A".repeat(3_000_000)}\n>b\nC\n`);
  const records = pool.stream(["#formats/fasta", "readFastaFile"], [fasta, 1e7], LIMITS);
  expect((await records.next()).value.map(({ id }) => id)).toEqual(["a"]);
  await records.return();
  expect(await parse("2")).toBe(2);
});

test("past twenty in waiting, a file is turned away", async () => {
  const outcomes = await Promise.allSettled(Array.from({ length: 22 }, () => parse("1")));
  expect(outcomes.filter(({ reason }) => reason)).toEqual([
    { status: "rejected", reason: new Busy() },
  ]);
});
