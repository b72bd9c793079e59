// What happens beside a version, and when its type changes after it was stored.
import { expect, test } from "vitest";
import { runImport } from "#features/imports/run-import";
import { apiClient, faultyFields } from "#testing/api";
import { addAdministrator, addPerson } from "#testing/people";
import { testSite } from "#testing/site";
import { SYSTEM } from "../access/caller";
import { anyone, signedIn } from "../access/rules";
import { upgradeAll } from "../write/upgrade";
import { integer, text } from "./fields";
import { Registry } from "./registry";

const first = {
  name: "Jar",
  collection: "jars",
  title: "Jar",
  plural: "Jars",
  description: "",
  fields: { name: text({ label: "Name", unique: true }), litres: integer({ label: "Litres" }) },
  versioning: "reviewed",
  accessionLetters: "JA",
  titleOf: ({ name }) => name,
  policy: { create: signedIn, read: anyone, edit: signedIn },
  workflow: { initial: "out", states: { out: { label: "Out", released: true } }, transitions: [] },
  sheets: {
    external: {
      label: "External ids",
      fields: { barcode: text({ label: "Barcode" }), shelf: integer({ label: "Shelf" }) },
      who: ({ user }) => user?.roles.includes("external_metadata_updater") ?? false,
    },
  },
};

const second = {
  ...first,
  fields: {
    name: first.fields.name,
    millilitres: integer({ label: "Millilitres" }),
    lid: text({ label: "Lid", required: true }),
  },
  facets: { millilitres: "Size" },
  upgrades: [({ litres, ...rest }) => ({ ...rest, millilitres: litres * 1000 })],
};

const catalogueOf = (type) => ({ name: "jars", title: "Jars", summary: "", types: [type] });
const oldSite = await testSite({ catalogues: [catalogueOf(first)] });
const newSite = {
  ...oldSite,
  types: new Registry(
    oldSite.types.all.filter(({ catalogue }) => !catalogue),
    [catalogueOf(second)],
  ),
};
const admin = await addAdministrator(oldSite);
const [before, after] = [apiClient(oldSite, admin), apiClient(newSite, admin)];
const stored = async (path) => (await after.get(`${path}?frame=raw&upgrade=false`)).body;

test("an older item is upgraded on reading, and stored in the new form by its next write", async () => {
  const { "@id": path } = await before.create("/jars/", { name: "one", litres: 2 });
  expect((await after.get(path)).body).toMatchObject({
    schema_version: "2",
    millilitres: 2000,
    "validation-errors": [{ name: ["lid"] }],
  });
  expect(await stored(path)).toMatchObject({ schema_version: "1", litres: 2 });
  expect(faultyFields(await after.patch(path, { schema_version: "1" }))).toEqual([
    "schema_version",
  ]);
  await after.patch(path, { schema_version: "2", lid: "cork" });
  expect(await stored(path)).toMatchObject({ schema_version: "2", millilitres: 2000 });
});

test("the batch upgrade stores released versions anew, makes new facets count, and leaves no event", async () => {
  const { "@id": path } = await before.create("/jars/", { name: "two", litres: 5 });
  expect((await upgradeAll(newSite)).upgraded).toBe(2);
  expect(await stored(path)).toMatchObject({ schema_version: "2", millilitres: 5000 });
  expect((await after.get("/jars/?q=two")).body.facets[1].terms).toMatchObject([
    { key: "5000", doc_count: 1 },
  ]);
  expect((await after.get(`${path}@@change-log`)).body.change_log).toHaveLength(1);
});

test("an import may be in an older schema", async () => {
  const bytes = Buffer.from(
    JSON.stringify([{ schema_version: "1", name: "three", litres: 1, lid: "tin" }]),
  );
  expect((await runImport(newSite, SYSTEM, [{ name: "jar.json", bytes }])).problems).toEqual([]);
  expect(await after.titles("/jars/?millilitres=1000")).toEqual(["three"]);
});

test("a sheet changes beside a released version, by its own rule, and is searchable", async () => {
  const { "@id": path } = await before.create("/jars/", { name: "four" });
  const [updater, editor] = [
    await addPerson(oldSite, "updater", { roles: ["external_metadata_updater"] }),
    await addPerson(oldSite),
  ].map((person) => apiClient(oldSite, person));
  const sheet = `${path}@@sheets/external`;
  expect((await editor.post(sheet, { barcode: "X" })).status).toBe(403);
  expect(faultyFields(await editor.patch(path, { external: { barcode: "X" } }))).toEqual([
    "external",
  ]);
  expect(faultyFields(await updater.post(sheet, { shelf: "top" }))).toEqual(["shelf"]);
  await updater.post(sheet, { barcode: "B-7" });
  await updater.post(sheet, { shelf: 3 });
  expect((await editor.get(path)).body).toMatchObject({
    version: 1,
    external: { barcode: "B-7", shelf: 3 },
  });
  expect((await editor.get(`${path}?frame=edit`)).body.external).toBeUndefined();
  expect(await editor.titles("/jars/?external.barcode=B-7")).toEqual(["four"]);
  expect((await editor.get(`${path}@@change-log`)).body.change_log[0].changes).toEqual([
    { field: "external.shelf", label: "Shelf", old: null, new: 3 },
  ]);
});
