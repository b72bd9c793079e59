// The core alone, with types that no catalogue has.

import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { apiClient, faultyFields } from "#testing/api";
import { countRows } from "#testing/databases";
import { addAdministrator, addCurator, addPerson, uniqueName } from "#testing/people";
import { refusalOf, testSite } from "#testing/site";
import { SYSTEM } from "../access/caller";
import { anyOf, anyone, curators, member, released, signedIn } from "../access/rules";
import { readFile, storeFile } from "../files/store";
import { inTransaction } from "../site";
import { file, link, text } from "../types/fields";
import { Registry } from "../types/registry";
import { verifyTypes } from "../types/verify";
import { writeAll } from "./write";

const named = (name) => ({
  name,
  collection: `${name.toLowerCase()}s`,
  title: name,
  plural: `${name}s`,
  description: "",
  titleOf: (values) => values.name,
});
const name = text({ label: "Name", required: true, unique: true });
const writers = member("administrator", "collaborator");

const team = {
  ...named("Team"),
  versioning: "live",
  nameKey: "name",
  fields: { name },
  members: {
    creator: "administrator",
    mayHold: (role, level) => role === "viewer" || level !== "registered",
  },
  policy: { create: signedIn, read: anyone, edit: member("administrator") },
};

const note = {
  ...named("Note"),
  versioning: "reviewed",
  accessionLetters: "NO",
  scope: "team",
  embedded: ["next"],
  fields: {
    name,
    team: link({ label: "Team", linkTo: "Team" }),
    next: link({ label: "Next", linkTo: "Note" }),
    a: text({ label: "A" }),
    b: text({ label: "B" }),
  },
  policy: { create: writers, read: anyOf(released, member(), curators), edit: writers },
  workflow: {
    initial: "open",
    states: { open: { label: "Open" }, out: { label: "Out", released: true } },
    transitions: [
      {
        name: "release",
        label: "Release",
        done: "released",
        from: ["open"],
        to: "out",
        who: curators,
        guard: async (_, { properties }) =>
          properties.a === "hold" ? "It is on hold." : undefined,
      },
    ],
  },
};

const report = {
  ...named("Report"),
  versioning: "every-upload",
  fields: { name, text: file({ label: "Text", accept: "document" }) },
  policy: { create: signedIn, read: anyone, edit: signedIn },
};

const catalogue = { name: "test", title: "Test", summary: "", types: [note, team, report] };
const site = await testSite({ catalogues: [catalogue] });
const [visitor, curator, admin] = [{}, await addCurator(site), await addAdministrator(site)].map(
  (person) => apiClient(site, person),
);
const addNote = (values = {}) => admin.create("/notes/", { name: uniqueName("note"), ...values });

describe("a batch", () => {
  test("may link forward and in circles, and is one transaction", async () => {
    const [first, second] = await writeAll(site, SYSTEM, [
      { type: "Note", input: { name: "hen", next: "egg" } },
      { type: "Note", input: { name: "egg", next: "hen" } },
    ]);
    expect([first.after.properties.next, second.after.properties.next]).toEqual([
      second.after.uuid,
      first.after.uuid,
    ]);
    const { rows } = await site.pool.query(
      "select distinct transaction_id from events where item_id = any($1)",
      [[first.after.item_id, second.after.item_id]],
    );
    expect(rows).toHaveLength(1);
  });

  test("is refused whole, with every problem by row", async () => {
    const items = await countRows(site, "items");
    const rowsOf = async (inputs) => {
      const { code, problems } = await refusalOf(
        writeAll(
          site,
          SYSTEM,
          inputs.map((input) => ({ type: "Note", input })),
        ),
      );
      return [code, ...problems.map(({ row, path }) => `${row} ${path}`)];
    };
    expect(await rowsOf([{ name: "fine" }, {}, { name: "lost", next: "nowhere" }])).toEqual([
      422,
      "1 name",
      "2 next",
    ]);
    expect(await rowsOf([{ name: "twin" }, { name: "single" }, { name: "twin" }])).toEqual([
      409,
      "2 name",
    ]);
    expect(await countRows(site, "items")).toBe(items);
  });

  test("takes no more statements for many items than for few", async () => {
    const statementsFor = async (amount) => {
      let statements = 0;
      const db = site.db.withPlugin({
        transformQuery({ node }) {
          statements++;
          return node;
        },
        transformResult: async ({ result }) => result,
      });
      await writeAll(
        { ...site, db },
        SYSTEM,
        Array.from({ length: amount }, () => ({
          type: "Note",
          input: { name: uniqueName("bulk"), next: "hen" },
        })),
      );
      return statements;
    };
    const few = await statementsFor(2);
    expect(few).toBeGreaterThan(3);
    expect(await statementsFor(500)).toBe(few);
  });
});

describe("the database itself", () => {
  test.each([
    "update events set actor = 'x'",
    "delete from events",
    "truncate events cascade",
    "update event_details set note = 'x'",
  ])("refuses to %s", async (statement) => {
    await expect(site.pool.query(statement)).rejects.toThrow("append-only");
  });

  test("refuses to change a released version, or to lose a link's target", async () => {
    const target = await addNote({ status: "out" });
    await addNote({ next: target.uuid });
    await expect(
      site.pool.query("update contents set properties = '{}' where title = $1", [target.name]),
    ).rejects.toThrow("never changes");
    await expect(
      site.pool.query("delete from items where uuid = $1", [target.uuid]),
    ).rejects.toThrow("a link points to this item");
    await expect(site.pool.query("insert into links values (1, 999999, 'lab')")).rejects.toThrow(
      "a link points to no item",
    );
  });
});

describe("versions", () => {
  test("a key stays taken while the released version holds it", async () => {
    const { "@id": path, name: first } = await addNote({ status: "out" });
    await admin.patch(path, { name: "pending name" });
    for (const taken of [first, "pending name"])
      expect((await admin.post("/notes/", { name: taken })).status).toBe(409);
    await curator.post(`${path}@@release`);
    expect((await admin.post("/notes/", { name: first })).status).toBe(201);
  });

  test("a reader gets the newest version that they may read, embedded too", async () => {
    const [hidden, target] = [await addNote(), await addNote({ status: "out", a: "public" })];
    await admin.patch(target["@id"], { a: "pending" });
    const [source, other] = [
      await addNote({ status: "out", next: target.uuid }),
      await addNote({ status: "out", next: hidden.uuid }),
    ];
    expect([
      (await visitor.get(source["@id"])).body.next.a,
      (await curator.get(source["@id"])).body.next.a,
    ]).toEqual(["public", "pending"]);
    expect((await visitor.get(other["@id"])).body.next).toBe(hidden["@id"]);
    expect([
      await visitor.titles("/notes/?next.a=pending"),
      await curator.titles("/notes/?next.a=pending"),
    ]).toEqual([[], [source.name]]);
  });

  test("a guard stops a transition, by action or by status", async () => {
    const { "@id": path } = await addNote({ a: "hold" });
    for (const reply of [
      await curator.post(`${path}@@release`),
      await curator.patch(path, { status: "out" }),
    ]) {
      expect(reply.body).toMatchObject({ code: 409, description: "It is on hold." });
    }
  });

  test("with every-upload versioning, a new file is a new version and other edits are not", async () => {
    const upload = (content) => ({
      download: "a.txt",
      href: `data:text/plain;base64,${btoa(content)}`,
    });
    const { "@id": path } = await admin.create("/reports/", {
      name: "report",
      text: upload("one"),
    });
    expect((await admin.patch(path, { name: "renamed" })).item.version).toBe(1);
    expect((await admin.patch(path, { text: upload("two") })).item.version).toBe(2);
    expect([
      (await visitor.get(`${path}@@download?version=1`)).text,
      (await visitor.get(`${path}@@download`)).text,
    ]).toEqual(["one", "two"]);
  });

  test("deleting hides every version from all but administrators, until it is restored", async () => {
    const { "@id": path, name: title } = await addNote({ status: "out" });
    await admin.patch(path, { a: "second" });
    expect((await admin.patch(path, { status: "deleted" })).item.status).toBe("deleted");
    expect([
      (await visitor.get(`${path}?version=1`)).status,
      (await curator.get(path)).status,
    ]).toEqual([403, 403]);
    expect([
      await admin.titles(`/notes/?q=${title}`),
      await admin.titles(`/notes/?q=${title}&status=deleted`),
    ]).toEqual([[], [title]]);
    await admin.post(`${path}@@restore`);
    expect((await visitor.get(path)).body.version).toBe(1);
  });
});

test("memberships decide who reads and writes in a scope", async () => {
  const people = [
    await addPerson(site, "lead", { level: "full" }),
    await addPerson(site, "joiner", { level: "full" }),
    await addPerson(site),
  ];
  const [lead, joiner, novice] = people.map((person) => apiClient(site, person));
  const [leadName, joinerName, noviceName] = people.map(({ user }) => user.username);
  const { "@id": teamPath } = await lead.create("/teams/", { name: "crew" });
  const setRole = (client, user, role) => client.post(`${teamPath}@@members`, { user, role });
  const { "@id": path } = await lead.create("/notes/", { name: "crew note", team: "crew" });
  const rights = async () => [
    (await joiner.get(path)).status,
    (await joiner.patch(path, { a: uniqueName("a") })).status,
  ];

  expect(await rights()).toEqual([403, 403]);
  expect((await setRole(joiner, joinerName, "viewer")).status).toBe(403);
  await setRole(lead, joinerName, "viewer");
  expect(await rights()).toEqual([200, 403]);
  await setRole(lead, joinerName, "collaborator");
  expect(await rights()).toEqual([200, 200]);

  await novice.create("/teams/", { name: "others" });
  expect(faultyFields(await joiner.patch(path, { team: "others" }))).toEqual(["team"]);
  expect(faultyFields(await novice.post("/notes/", { name: "intruder", team: "crew" }))).toEqual([
    "team",
  ]);
  expect(faultyFields(await setRole(lead, noviceName, "collaborator"))).toEqual(["role"]);
  expect((await setRole(lead, leadName, null)).status).toBe(409);
  expect((await novice.get(`${teamPath}@@members`)).status).toBe(403);
  expect((await joiner.get(`${teamPath}@@members`)).body.members.map(({ role }) => role)).toEqual([
    "administrator",
    "collaborator",
  ]);
});

test("a file of several chunks comes back byte for byte, and is stored once", async () => {
  const bytes = randomBytes(1_300_000);
  const stored = await Promise.all(
    [[bytes], [bytes.subarray(0, 7), bytes.subarray(7)]].map((parts) =>
      inTransaction(site, (tx) => storeFile(tx, parts)),
    ),
  );
  expect(stored[1]).toEqual(stored[0]);
  const parts = [];
  for await (const part of readFile(site, stored[0].sha256)) parts.push(part);
  expect([parts.length, Buffer.concat(parts).equals(bytes)]).toEqual([3, true]);
});

test.each([
  [{ embedded: ["nxet"] }, "the path nxet leads nowhere"],
  [{ steps: [{ id: "one", title: "One", fields: ["a"] }] }, "no step asks for name"],
  [{ collection: "admin" }, "the name of a page"],
  [
    {
      fields: { ...note.fields, a: text({ label: "A", visibility: "insiders" }) },
      facets: { a: "A" },
    },
    "not public",
  ],
])("a faulty declaration stops the start: %#", (changes, message) => {
  expect(() =>
    verifyTypes(new Registry([], [{ ...catalogue, types: [{ ...note, ...changes }, team] }])),
  ).toThrow(message);
});
