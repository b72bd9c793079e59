import { describe, expect, test } from "vitest";
import { readQueue } from "#features/curation/queue";
import { apiClient, withKey } from "#testing/api";
import { act, refitted, revise, sbml, upload } from "#testing/models";
import { addAdministrator, addCurator, addPerson, mailTo } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite({ settings: { limits: { anonymousWritesPerHour: 10_000 } } });
const people = {
  visitor: {},
  stranger: await addPerson(site),
  reader: await addPerson(site),
  writer: await addPerson(site),
  owner: await addPerson(site),
  former: await addPerson(site),
  curator: await addCurator(site),
  admin: await addAdministrator(site),
};
const as = Object.fromEntries(
  Object.entries(people).map(([name, person]) => [name, apiClient(site, person)]),
);
const user = (name) => people[name].user.username;
const guest = (await addPerson(site)).user.username;

async function must(reply) {
  const { status, text } = await reply;
  if (status >= 300) throw new Error(text);
}

const share = (model, name, access, by = "owner") =>
  act(as[by], model, "share", { user: user(name), access });

/** Uploaded by the former owner, handed over, shared, and revised by the writer. */
async function unpublished() {
  const model = await upload(as.former);
  await must(share(model, "owner", "revision", "former"));
  await must(act(as.former, model, "transfer", { user: user("owner") }));
  await must(share(model, "writer", "write"));
  await must(share(model, "reader", "future"));
  await must(revise(as.writer, model, refitted(2)));
  return model;
}

const after = (earlier, step) => async () => {
  const model = await earlier();
  await must(step(model));
  return model;
};

const curation = after(unpublished, (model) => act(as.owner, model, "begin-curation"));
const STATES = {
  unpublished,
  curation,
  rejected: after(curation, (model) => act(as.curator, model, "reject", { reason: "Not yet" })),
  published: after(curation, (model) => act(as.curator, model, "publish")),
  deleted: after(unpublished, (model) => as.owner.send("DELETE", model["@id"])),
};

const ACTIONS = {
  read: (client, model) => client.get(model["@id"]),
  "read the first revision": (client, model) => client.get(`${model["@id"]}?version=1`),
  download: (client, model) => client.get(`${model["@id"]}@@download`),
  search: (client, model) => client.get(`/models/?accession=${model.accession}`),
  "see the history": (client, model) => client.get(`${model["@id"]}@@change-log`),
  revise: (client, model) => revise(client, model, refitted(3)),
  annotate: (client, model) =>
    client.patch(model["@id"], { added_annotations: [{ qualifier: "is", resource: "go:1" }] }),
  comment: (client, model) => act(client, model, "comment", { comment: "Hello" }),
  "share reading": (client, model) => act(client, model, "share", { user: guest, access: "all" }),
  "share writing": (client, model) => act(client, model, "share", { user: guest, access: "write" }),
  "take writing back": (client, model) =>
    act(client, model, "unshare", { user: user("writer"), access: "write" }),
  "issue a reviewer link": (client, model) =>
    act(client, model, "reviewer-links", { label: "Journal" }),
  transfer: (client, model) => act(client, model, "transfer", { user: user("reader") }),
  "delete the revision": (client, model) => act(client, model, "delete-revision"),
  delete: (client, model) => client.send("DELETE", model["@id"]),
  "begin curation": (client, model) => act(client, model, "begin-curation"),
  reject: (client, model) => act(client, model, "reject", { reason: "No" }),
  publish: (client, model) => act(client, model, "publish"),
};

const SHARED = "reader writer owner former admin";
const ALL = Object.keys(people).join(" ");
const OWNER = "owner admin";

/** Who succeeds, in each of these states. Everyone else is refused. */
const COLUMNS = ["unpublished", "curation", "rejected", "published"];
const ALLOWED = {
  read: [SHARED, `${SHARED} curator`, SHARED, ALL],
  "read the first revision": [SHARED, `${SHARED} curator`, SHARED, `${SHARED} curator`],
  download: [SHARED, `${SHARED} curator`, SHARED, ALL],
  search: [SHARED, `${SHARED} curator`, SHARED, ALL],
  "see the history": [`writer ${OWNER}`, `curator ${OWNER}`, OWNER, `curator ${OWNER}`],
  revise: [`writer ${OWNER}`, "curator admin", OWNER, "curator admin"],
  annotate: [`writer ${OWNER}`, "curator admin", OWNER, "curator admin"],
  comment: [`writer ${OWNER}`, `curator ${OWNER}`, OWNER, `curator ${OWNER}`],
  "share reading": [OWNER, OWNER, OWNER, OWNER],
  "share writing": [OWNER, "", OWNER, ""],
  "take writing back": [OWNER, "", "", ""],
  "issue a reviewer link": [OWNER, OWNER, OWNER, OWNER],
  transfer: [OWNER, "", OWNER, ""],
  "delete the revision": ["writer admin", "admin", "writer admin", ""],
  delete: [OWNER, "admin", OWNER, "admin"],
  "begin curation": [OWNER, "", OWNER, ""],
  reject: ["", "curator admin", "", ""],
  publish: ["", "curator admin", "", ""],
};

const eventCount = async () =>
  (
    await site.db
      .selectFrom("events")
      .select(({ fn }) => fn.max("id").as("id"))
      .executeTakeFirst()
  ).id;

/** A refusal must write nothing, so the same model serves until someone has changed it. */
async function whoSucceeds(state, action, names = Object.keys(people)) {
  const succeeded = [];
  let model = null;
  for (const name of names) {
    model ??= await STATES[state]();
    const before = await eventCount();
    const { status } = await ACTIONS[action](as[name], model);
    const wrote = (await eventCount()) !== before;
    if (status < 300) succeeded.push(name);
    else
      expect({ name, status, wrote }).toEqual({
        name,
        status: expect.toBeOneOf(action === "search" ? [404] : [403, 409]),
        wrote: false,
      });
    if (wrote) model = null;
  }
  return succeeded.sort();
}

describe.each(COLUMNS)("a model that is %s", (state) => {
  test.each(Object.keys(ACTIONS))("%s", async (action) => {
    const allowed = ALLOWED[action][COLUMNS.indexOf(state)].split(" ").filter(Boolean);
    expect(await whoSucceeds(state, action)).toEqual(allowed.sort());
  });
});

test.each(Object.keys(ACTIONS))(
  "a model that is deleted: only an administrator might %s",
  async (action) => {
    expect(await whoSucceeds("deleted", action, Object.keys(people).slice(0, -1))).toEqual([]);
  },
);

const versionSeenBy = async (name, model) => (await as[name].get(model["@id"])).body.version;

describe("sharing", () => {
  test("each level gives what it says", async () => {
    const model = await upload(as.owner);
    await revise(as.owner, model, refitted(2));
    await act(as.owner, model, "share", {
      user: user("stranger"),
      access: "revision",
      revision: 1,
    });
    await share(model, "former", "all");
    await share(model, "reader", "future");
    await revise(as.owner, model, refitted(3));
    expect(
      await Promise.all(["stranger", "former", "reader"].map((name) => versionSeenBy(name, model))),
    ).toEqual([1, 2, 3]);
    expect((await as.stranger.get(`${model["@id"]}@@compare?with=2`)).status).toBe(403);
    expect((await mailTo(site, people.stranger.user.email)).at(-1).body).toContain(
      "You may read revision 1.",
    );
  });

  test("reading what exists is never taken back", async () => {
    const model = await unpublished();
    expect(
      (await act(as.owner, model, "unshare", { user: user("reader"), access: "all" })).status,
    ).toBe(422);
    await must(act(as.owner, model, "unshare", { user: user("writer"), access: "future" }));
    await revise(as.owner, model, refitted(3));
    expect(await versionSeenBy("writer", model)).toBe(2);
    expect((await revise(as.writer, model, refitted(4))).status).toBe(403);
  });

  test("an owner can neither see nor share a curator's private revision", async () => {
    const model = await STATES.published();
    await must(
      revise(as.curator, model, sbml({ name: "Secret name" }), { comment: "Secret comment" }),
    );
    expect(
      (await act(as.owner, model, "share", { user: guest, access: "revision", revision: 3 }))
        .status,
    ).toBe(422);
    for (const view of ["", "@@change-log", "@@revisions", "@@sharing", "@@contents"])
      expect((await as.owner.get(model["@id"] + view)).text).not.toContain("Secret");
    expect((await as.owner.get("/search/?q=Secret")).body.total).toBe(0);
    expect(await versionSeenBy("visitor", model)).toBe(2);
    await must(act(as.curator, model, "publish"));
    expect(await versionSeenBy("visitor", model)).toBe(3);
  });

  test("only a collaborator can take a model over, and its submitter stays on record", async () => {
    const model = await unpublished();
    expect((await act(as.owner, model, "transfer", { user: guest })).status).toBe(422);
    expect((await as.owner.get(`${model["@id"]}?frame=object`)).body.submitted_by).toContain(
      people.former.user.uuid,
    );
    await must(act(as.owner, model, "transfer", { user: user("former") }));
    expect((await act(as.owner, model, "begin-curation")).status).toBe(403);
  });

  test("a reviewer link reads, follows revisions, and stops when revoked or expired", async () => {
    const model = await upload(as.owner);
    const issue = async () =>
      (await act(as.owner, model, "reviewer-links", { label: "Journal", days: 7 })).body;
    const [revoked, expiring] = [await issue(), await issue()];
    const reviewer = apiClient(site, withKey(revoked.token));
    await revise(as.owner, model, refitted(2));
    expect((await reviewer.get(`${model["@id"]}@@download`)).text).toBe(refitted(2));
    for (const reply of [
      reviewer.get((await upload(as.owner))["@id"]),
      reviewer.get(`${model["@id"]}@@sharing`),
      revise(reviewer, model, sbml()),
    ])
      expect((await reply).status).toBe(403);
    await must(act(as.owner, model, "revoke-reviewer-link", { id: revoked.id }));
    await site.db
      .updateTable("item_keys")
      .set({ expires_at: new Date(0) })
      .where("id", "=", expiring.id)
      .execute();
    for (const { token } of [revoked, expiring])
      expect((await apiClient(site, withKey(token)).get(model["@id"])).status).toBe(403);
  });
});

describe("deleting", () => {
  test("a deleted revision is passed over, keeps its number, and can be restored", async () => {
    const model = await unpublished();
    await must(act(as.writer, model, "delete-revision"));
    expect(await Promise.all(["owner", "admin"].map((name) => versionSeenBy(name, model)))).toEqual(
      [1, 1],
    );
    expect((await as.writer.get(`${model["@id"]}?version=2`)).status).toBe(403);
    expect((await as.admin.get(`${model["@id"]}?version=2`)).body.status).toBe("deleted");
    expect((await revise(as.owner, model, refitted(3))).item.version).toBe(3);
    expect((await act(as.owner, model, "restore-revision", { revision: 2 })).status).toBe(403);
    await must(act(as.admin, model, "restore-revision", { revision: 2 }));
    expect(
      (await as.writer.get(`${model["@id"]}@@revisions`)).body.revisions.map(
        ({ version }) => version,
      ),
    ).toEqual([1, 2, 3]);
    expect((await act(as.writer, model, "delete-revision", { revision: 2 })).status).toBe(409);
  });

  test("restoring a model leaves a revision deleted that was so before", async () => {
    const model = await unpublished();
    await act(as.writer, model, "delete-revision");
    await as.owner.send("DELETE", model["@id"]);
    await must(act(as.admin, model, "restore"));
    expect(await versionSeenBy("owner", model)).toBe(1);
  });

  test("deleting the only revision deletes the model, which a former owner may not do", async () => {
    const model = await unpublished();
    await act(as.writer, model, "delete-revision");
    expect((await act(as.former, model, "delete-revision")).status).toBe(403);
    const own = await upload(as.owner);
    expect((await as.owner.send("DELETE", `${own["@id"]}?version=1`)).status).toBe(400);
    await must(act(as.owner, own, "delete-revision"));
    expect((await as.admin.get(own["@id"])).body.status).toBe("deleted");
    expect((await as.admin.send("DELETE", `${own["@id"]}?purge=true`)).status).toBe(422);
  });
});

describe("curation", () => {
  const queued = async (model) =>
    (await readQueue(site, people.admin, new URLSearchParams({ q: model.accession }))).total;
  const lastMail = async (name) => (await mailTo(site, people[name].user.email)).at(-1);

  test("the curators are told and see it in the queue; the present owner is told why it came back", async () => {
    const model = await unpublished();
    expect(await queued(model)).toBe(0);
    await act(as.owner, model, "begin-curation");
    expect([await queued(model), (await lastMail("curator")).subject]).toEqual([
      1,
      expect.stringContaining(model.accession),
    ]);
    expect((await act(as.curator, model, "reject")).status).toBe(422);
    await act(as.curator, model, "reject", { reason: "Add the units." });
    expect((await lastMail("owner")).body).toContain("Add the units.");
    expect((await lastMail("former"))?.body ?? "").not.toContain("Add the units.");
  });

  test("comments on a private model do not reach the curators", async () => {
    await act(as.writer, await unpublished(), "comment", { comment: "Between us" });
    expect((await lastMail("owner")).body).toContain("Between us");
    expect((await lastMail("curator"))?.body ?? "").not.toContain("Between us");
  });

  test("an upload without an account waits in the queue", async () => {
    expect(
      await queued(
        await upload(as.visitor, sbml(), { submitter_name: "V", submitter_email: "v@example.org" }),
      ),
    ).toBe(1);
  });

  test("it cannot be rejected while a curator's revision stands", async () => {
    const model = await curation();
    await revise(as.curator, model, refitted(3));
    expect(await versionSeenBy("owner", model)).toBe(2);
    expect((await act(as.curator, model, "reject", { reason: "No" })).status).toBe(409);
    expect((await act(as.curator, model, "delete-revision")).status).toBe(403);
    await must(act(as.admin, model, "delete-revision"));
    expect((await act(as.curator, model, "reject", { reason: "No" })).status).toBe(200);
  });

  test("a curator's annotation of a published model waits in a new revision", async () => {
    const model = await STATES.published();
    const { item } = await ACTIONS.annotate(as.curator, model);
    expect(item).toMatchObject({
      version: 3,
      status: "under curation",
      uploaded_by: `/users/${people.curator.user.uuid}/`,
    });
    expect([await queued(model), await versionSeenBy("visitor", model)]).toEqual([1, 2]);
  });

  test("it cannot begin on a site with no curator", async () => {
    const model = await upload(as.owner);
    const setRoles = (roles) =>
      site.db
        .updateTable("accounts")
        .set({ roles })
        .where("user_id", "=", people.curator.user.id)
        .execute();
    await setRoles([]);
    const { status, body } = await act(as.owner, model, "begin-curation");
    await setRoles(["curator"]);
    expect([status, body.description]).toEqual([409, expect.stringMatching(/no curator/)]);
  });
});
