// What is too large is refused before it is worked on, and what is stored stays usable.
import { expect, test } from "vitest";
import { displayText } from "#core/types/display";
import { faultyFields } from "#testing/api";
import { addDataset, addUser } from "#testing/datasets";
import { formOf } from "#testing/models";
import { uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const user = await addUser(site);

const mapOf = (size) =>
  Object.fromEntries(Array.from({ length: size }, (_, index) => [`k${index}`, "v"]));
const taxon = (values) => ({ name: uniqueName("Exemplum"), rank: "genus", ...values });

test.each([
  ["200,000 fields", mapOf(200_000), "more than 200,000 values"],
  ["3,000 fields", mapOf(3000), "more than 2,000 keys"],
  ["a map of 200,000 keys", { extra: mapOf(200_000) }, "more than 200,000 values"],
  ["a map of 2,001 keys", { extra: mapOf(2001) }, "at most 2,000 entries"],
  ["a map of long texts", { extra: { a: "a".repeat(2_000_001) } }, "at most 2,000,000 characters"],
  ["a long name in a map", { extra: { ["a".repeat(1001)]: "a" } }, "a name of more than"],
  ["two million numbers", { identifiers: Array(2e6).fill(1) }, "more than 200,000 values"],
  ["a long list of wrong entries", { identifiers: Array(9000).fill(1) }, "at most 30 entries"],
  ["a long text", { author: "a".repeat(3e6) }, "at most 500 characters"],
  ["much text with accents", { author: "é".repeat(3e6) }, "not plain ASCII"],
  ["many line ends", { author: "a\r\n".repeat(6e5) }, "Windows line ends"],
  ["NUL in a map's key", { extra: { "a\0": "b" } }, "cannot be stored"],
  ["NUL in a map's value", { extra: { a: "b\0" } }, "cannot be stored"],
  ["half a surrogate pair in a map's key", { extra: { "\ud800": "b" } }, "cannot be stored"],
  ["half a surrogate pair in a map's value", { extra: { a: "\udc00" } }, "cannot be stored"],
])("%s gets one error", async (_, values, message) => {
  const { status, body } = await user.post("/taxa/", taxon(values));
  expect([status, body.errors.length]).toEqual([422, 1]);
  expect(body.description).toContain(message);
});

test("a record gets at most 100 errors", async () => {
  expect(faultyFields(await user.post("/taxa/", taxon(mapOf(1500))))).toHaveLength(100);
});

test("a map that was stored past the limit opens, and is kept through edits", async () => {
  const { uuid, name } = await user.create("/taxa/", taxon());
  const extra = mapOf(50_000);
  await site.pool.query("update contents set properties = properties || $1 where title = $2", [
    { extra },
    name,
  ]);
  expect((await user.patch(`/${uuid}`, { author: "One" })).status).toBe(200);
  const { body } = await user.get(`/taxa/${uuid}/?frame=edit`);
  const { item } = await user.put(`/${uuid}`, { ...body, author: "Two" });
  expect([item.author, Object.keys(item.extra).length]).toEqual(["Two", 50_000]);
  expect(displayText({ kind: "object" }, item.extra, {})).toMatch(/; and 49,500 more$/);
  expect((await user.patch(`/${uuid}`, { extra: { ...extra, more: "v" } })).status).toBe(422);
});

test("a form's texts and a table's columns are limited", async () => {
  const preview = `${(await addDataset(user))["@id"]}@@preview`;
  expect((await user.post(preview, formOf("tag\n1", { a: "a".repeat(2e6) }))).status).toBe(413);
  expect((await user.post(preview, formOf("tag\n1", mapOf(2001)))).status).toBe(413);
  const wide = await user.post(preview, formOf(`tag,${Object.keys(mapOf(2000))}\n1`));
  expect(wide.body.description).toBe("The table has more than 2,000 columns");
  expect((await user.post(preview, formOf("tag\n1", {}, "Süd 1.csv"))).body.name).toBe("Süd 1.csv");
});
