import { describe, expect, test } from "vitest";
import { hasQueue, readQueue } from "#features/curation/queue";
import { faultyFields } from "#testing/api";
import { addDataset, addLists, addUser, importInto, setRole, workspaceOf } from "#testing/datasets";
import { mailTo, uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const [owner, keeper, assistant, stranger] = [
  await addUser(site),
  await addUser(site),
  await addUser(site),
  await addUser(site),
];
const [admin, novice] = [await addUser(site, "admin"), await addUser(site, "registered")];
const lists = await addLists(owner);
const dataset = await addDataset(owner);

const statusOf = async (reply) => (await reply).status;
const addCollection = () => owner.create("/biocollections/", { acronym: uniqueName("b") });

async function manage(collection) {
  await admin.patch(collection["@id"], { managed: true });
  await setRole(admin, collection, keeper, "administrator");
  await setRole(keeper, collection, assistant, "collaborator");
  return collection;
}

/** A voucher that was deposited before its biocollection became managed. */
async function deposited() {
  const collection = await addCollection();
  const individual = await owner.create("/individuals/", lists.individual(dataset));
  const voucher = await owner.create(
    "/vouchers/",
    lists.voucher(dataset, individual, { biocollection: collection.uuid }),
  );
  return { collection: await manage(collection), individual, voucher };
}

const ask = (client, collection, kind, records, more = {}) =>
  client.post("/biocollection-requests/", {
    biocollection: collection.uuid,
    kind,
    records: records.map(({ uuid }) => uuid),
    message: "Please.",
    ...more,
  });
const decide = (client, request, state, more = {}) =>
  client.post(`${request["@id"]}@@decide`, { state, ...more });

describe("a biocollection", () => {
  test("is registered by a full user, and made managed only by a site administrator", async () => {
    expect(await statusOf(novice.post("/biocollections/", { acronym: "no" }))).toBe(403);
    const collection = await addCollection();
    expect(collection.acronym).toMatch(/^B[0-9A-F]+$/);
    expect(faultyFields(await owner.patch(collection["@id"], { managed: true }))).toEqual([
      "managed",
    ]);
    expect(await statusOf(setRole(admin, collection, keeper, "administrator"))).toBe(403);
    await admin.patch(collection["@id"], { managed: true });
    expect(await statusOf(setRole(admin, collection, admin, "viewer"))).toBe(409);
    expect(await statusOf(owner.patch(collection["@id"], { name: "Mine" }))).toBe(403);
  });

  test("cannot be removed while it has vouchers or is managed", async () => {
    const [empty, used] = [await addCollection(), await addCollection()];
    await owner.create(
      "/vouchers/",
      lists.voucher(dataset, await owner.create("/individuals/", lists.individual(dataset)), {
        biocollection: used.uuid,
      }),
    );
    const managed = await manage(await addCollection());
    expect(
      await Promise.all(
        [empty, used, managed].map((each) => statusOf(admin.send("DELETE", each["@id"]))),
      ),
    ).toEqual([200, 409, 409]);
  });

  test("lists the persons linked to it as specialists", async () => {
    const collection = await addCollection();
    await owner.create("/persons/", {
      full_name: "A Specialist",
      abbreviation: uniqueName("S"),
      biocollection: collection.uuid,
    });
    expect((await stranger.get(collection["@id"])).body.specialists).toMatchObject([
      { full_name: "A Specialist" },
    ]);
  });
});

describe("once it is managed", () => {
  test("only its staff edit its vouchers and their individuals, whichever dataset holds them", async () => {
    const { collection, individual, voucher } = await deposited();
    const edits = (item) =>
      Promise.all(
        [owner, stranger, assistant, keeper].map((client) =>
          statusOf(client.patch(item["@id"], { notes: uniqueName("") })),
        ),
      );
    for (const item of [voucher, individual])
      expect(await edits(item)).toEqual([403, 403, 200, 200]);
    expect(await statusOf(owner.get(voucher["@id"]))).toBe(200);
    expect((await assistant.get(`/vouchers/?biocollection=${collection.uuid}`)).body.total).toBe(1);
    for (const client of [owner, assistant])
      expect(await statusOf(client.send("DELETE", voucher["@id"]))).toBe(403);
    expect(
      faultyFields(
        await keeper.patch(voucher["@id"], { dataset: (await workspaceOf(keeper)).uuid }),
      ),
    ).toEqual(["dataset"]);
    expect(await statusOf(keeper.send("DELETE", voucher["@id"]))).toBe(200);
    expect(await edits(individual)).toEqual([200, 403, 403, 403]);
  });

  test("editing goes back to the dataset when it ceases to be", async () => {
    const { collection, voucher } = await deposited();
    await admin.patch(collection["@id"], { managed: false });
    expect(
      await Promise.all(
        [owner, keeper].map((client) =>
          statusOf(client.patch(voucher["@id"], { notes: uniqueName("") })),
        ),
      ),
    ).toEqual([200, 403]);
  });

  test("others cannot deposit by hand or by import, nor can its staff seize an individual", async () => {
    const collection = await manage(await addCollection());
    const open = await addDataset(owner, { privacy: "public" });
    const individual = await owner.create("/individuals/", lists.individual(open));
    const deposit = async (client, into) =>
      faultyFields(
        await client.post(
          "/vouchers/",
          lists.voucher(into, individual, { biocollection: collection.uuid }),
        ),
      );
    expect(await deposit(owner, open)).toEqual(["biocollection"]);
    expect(await deposit(keeper, await workspaceOf(keeper))).toEqual(["individual"]);
    const { problems } = await importInto(
      site,
      owner,
      open,
      `tag,collectionCode,catalogNumber\n1,${collection.acronym},7`,
    );
    expect(problems).toMatchObject([
      { row: 2, column: "collectionCode", message: expect.stringMatching(/Ask its staff/) },
    ]);
  });
});

describe("a request", () => {
  test("to register several records gives each its own catalogue number", async () => {
    const [collection, workspace] = [
      await manage(await addCollection()),
      await workspaceOf(novice),
    ];
    const add = () => novice.create("/individuals/", lists.individual(workspace));
    const [first, second] = [await add(), await add()];
    const { item: request } = await ask(novice, collection, "register", [first, second]);
    const register = (numbers) => decide(assistant, request, "registered", numbers);
    expect(faultyFields(await register({ catalog_number: "C-1" }))).toEqual(["catalog_number"]);
    await register({ catalog_numbers: { [first.uuid]: "C-1", [second.uuid]: "C-2" } });
    const { body } = await novice.get(
      `/vouchers/?biocollection=${collection.uuid}&sort=catalog_number`,
    );
    expect(body["@graph"]).toMatchObject([
      { catalog_number: "C-1", individual: { "@id": first["@id"] } },
      { catalog_number: "C-2", individual: { "@id": second["@id"] } },
    ]);
  });

  test("to register waits in the staff's queue, is decided item by item, and then closes", async () => {
    const collection = await manage(await addCollection());
    const workspace = await workspaceOf(novice);
    const add = () => novice.create("/individuals/", lists.individual(workspace));
    const [first, second, third] = [await add(), await add(), await add()];
    const { item: request } = await ask(novice, collection, "register", [first, second, third]);
    const queued = async () =>
      (await readQueue(site, await assistant.fresh(), new URLSearchParams())).rows.map(
        ({ uuid }) => uuid,
      );
    expect(await queued()).toContain(request.uuid);
    expect(hasQueue(site, await stranger.fresh())).toBe(false);
    expect((await mailTo(site, assistant.person.user.email)).at(-1).body).toContain("Please.");
    expect([
      await statusOf(assistant.get(first["@id"])),
      await statusOf(stranger.get(request["@id"])),
    ]).toEqual([200, 403]);
    expect(await statusOf(ask(novice, collection, "register", [second]))).toBe(409);

    expect(await statusOf(decide(novice, request, "registered"))).toBe(403);
    expect(await statusOf(decide(assistant, request, "lent"))).toBe(409);
    await decide(assistant, request, "registered", {
      records: [first["@id"]],
      catalog_number: "B-1",
    });
    expect((await novice.get(`/vouchers/?individual=${first.uuid}`)).body["@graph"]).toMatchObject([
      { catalog_number: "B-1" },
    ]);
    expect(await statusOf(novice.patch(first["@id"], { notes: "Mine" }))).toBe(403);
    expect(
      faultyFields(await decide(assistant, request, "refused", { records: [second.uuid] })),
    ).toEqual(["reason"]);
    expect(
      (await decide(assistant, request, "refused", { records: [second.uuid], reason: "Mouldy." }))
        .item.status,
    ).toBe("open");
    expect((await mailTo(site, novice.person.user.email)).at(-1).body).toContain("Mouldy.");
    const { item } = await decide(novice, request, "withdrawn");
    expect([item.status, item.items.map(({ state }) => state)]).toEqual([
      "closed",
      ["registered", "refused", "withdrawn"],
    ]);
    expect(await queued()).not.toContain(request.uuid);
    expect(await statusOf(assistant.get(second["@id"]))).toBe(403);
  });

  test("to change applies the new values", async () => {
    const { collection, individual, voucher } = await deposited();
    expect(await statusOf(ask(owner, collection, "change", [voucher]))).toBe(422);
    const { item: request } = await ask(owner, collection, "change", [voucher], {
      new_taxon: lists.taxon.uuid,
      new_type_status: "holotype",
    });
    await decide(keeper, request, "applied");
    expect((await owner.get(voucher["@id"])).body).toMatchObject({
      type_status: "holotype",
      individual: { uuid: individual.uuid, taxon: { uuid: lists.taxon.uuid } },
    });
  });

  test("for a sample stays open while it is lent; one for data closes when supplied", async () => {
    const { collection, voucher } = await deposited();
    const [{ item: loan }, { item: data }] = [
      await ask(owner, collection, "sample", [voucher]),
      await ask(owner, collection, "data", [voucher]),
    ];
    expect((await decide(keeper, loan, "lent")).item.status).toBe("open");
    expect(await statusOf(decide(owner, loan, "withdrawn"))).toBe(409);
    expect((await decide(keeper, loan, "returned")).item.status).toBe("closed");
    expect((await decide(keeper, data, "supplied")).item.status).toBe("closed");
  });

  test("must fit its records and its biocollection", async () => {
    const { collection, individual, voucher } = await deposited();
    const open = await owner.create(
      "/individuals/",
      lists.individual(await addDataset(owner, { privacy: "public" })),
    );
    expect(faultyFields(await ask(owner, await addCollection(), "register", [individual]))).toEqual(
      ["biocollection"],
    );
    expect(faultyFields(await ask(stranger, collection, "register", [open]))).toEqual(["records"]);
    expect(faultyFields(await ask(owner, collection, "sample", [individual]))).toEqual(["records"]);
    expect(faultyFields(await ask(stranger, collection, "data", [voucher]))).toEqual(["records.0"]);
  });
});
