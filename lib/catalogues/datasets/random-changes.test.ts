// Several people change things at random. After each change, what each of them reads is compared
// with a plain restatement of the rules, and all that was released with what it was then.
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { findMatches } from "#core/records/references";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { addDataset, addLists, addUser, finished, setRole } from "#testing/datasets";
import { addCurator, uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const users = [await addUser(site), await addUser(site), await addUser(site)];
const visitor = { ...apiClient(site), fresh: async () => ({}) };
const curator = apiClient(site, await addCurator(site));
const admin = await addUser(site, "admin");
const lab = await addLab(site);

const PRIVACIES = ["authorized", "project", "registered", "public"];
const ROLES = [undefined, "viewer", "collaborator", "administrator"];
const at = (list, number) => list[number % list.length];

async function addWorld() {
  const lists = await addLists(users[0]);
  const trait = await users[0].create("/traits/", {
    name: "Note",
    export_name: uniqueName("note"),
    kind: "text",
    subjects: ["Individual", "Voucher"],
  });
  const project = await users[0].create("/projects/", { name: uniqueName("Project ") });
  for (const user of users.slice(1)) await setRole(users[0], project, user, "collaborator");
  const world = { lists, project, datasets: [], records: [], frozen: new Map() };
  for (const user of users)
    world.datasets.push(
      await addDataset(user, {
        privacy: "public",
        project: project.uuid,
        authors: [lists.person.uuid],
      }),
    );
  const add = async (place, collection, input) => {
    const notes = uniqueName("mark");
    const marked = collection === "/media/" ? { description: notes } : { notes };
    const record = await users[place].create(collection, { ...input, ...marked });
    world.records.push({ ...record, mark: notes });
    return record;
  };
  for (const [place, dataset] of world.datasets.entries()) {
    const [next, last] = [(place + 1) % 3, (place + 2) % 3];
    const individual = await add(place, "/individuals/", lists.individual(dataset));
    const voucher = await add(next, "/vouchers/", lists.voucher(world.datasets[next], individual));
    const measure = (who, subject) =>
      add(
        who,
        "/measurements/",
        lists.measurement(world.datasets[who], subject, { trait: trait.uuid }),
      );
    await measure(last, voucher);
    await measure(at([place, next, last], place), individual);
    await add(last, "/media/", {
      url: "https://example.org/a.jpg",
      license: "CC0",
      subject: individual.uuid,
    });
  }
  world.treatment = await lab.member.create("/treatments/", {
    treatment_term_name: "ethanol",
    treatment_type: "chemical",
  });
  world.sample = await lab.member.create(
    "/biosamples/",
    lab.sample({ treatments: [world.treatment.uuid] }),
  );
  return world;
}

/** What is stored, with no grant and no rule of the product's. */
async function factsOf({ project, datasets, records }) {
  const { rows } = await site.pool.query(
    `select uuid, deleted, properties, array(select user_id from memberships m where m.item_id = i.id) as members
     from items i join versions v on v.item_id = i.id join contents on version_id = v.id where uuid = any($1)`,
    [[project, ...datasets, ...records].map(({ uuid }) => uuid)],
  );
  return Object.fromEntries(
    rows.map(({ uuid, properties, ...rest }) => [uuid, { ...properties, ...rest }]),
  );
}

function rulesFor(facts, client) {
  const isMember = (uuid) => facts[uuid]?.members.includes(client.person?.user.id) ?? false;
  const admits = ({ privacy, project }) =>
    privacy === "public" ||
    (privacy === "registered" && client !== visitor) ||
    (privacy === "project" && isMember(project));
  const isOpen = (dataset) => !dataset || isMember(dataset) || admits(facts[dataset]);
  const subjectOf = (record) => facts[record.subject ?? record.individual];
  const isInSight = (record) =>
    !record || (!record.deleted && isOpen(record.dataset) && isInSight(subjectOf(record)));
  return {
    reads: ({ uuid }) =>
      !facts[uuid].deleted && (isMember(facts[uuid].dataset) || isInSight(facts[uuid])),
    mayDownload: ({ dataset, audience }) =>
      isOpen(dataset) &&
      (isMember(dataset) || facts[dataset].privacy === "project" || audience.some(admits)),
  };
}

async function freeze(world, item, paths, rest = {}) {
  const read = () =>
    Promise.all(
      paths.map(async (path) => (await admin.get(item["@id"] + path)).bytes.toString("base64")),
    );
  world.frozen.set(item.uuid, { ...rest, item, read, was: await read() });
}

const CITATIONS = ["text", "bibtex", "ris", "datacite"].map(
  (format) => `@@cite?format=${format}&version=1`,
);

/** Each is tried by anyone, and may be refused. */
const CHANGES = {
  privacy: ({ datasets }, who, a, b) =>
    who.patch(at(datasets, a)["@id"], { privacy: at(PRIVACIES, b) }),
  ownPrivacy: ({ datasets }, who, _, b) =>
    CHANGES.privacy({ datasets }, who, users.indexOf(who), b),
  member: ({ datasets }, who, a, b) =>
    setRole(who, datasets[users.indexOf(who)], at(users, a), at(ROLES, b)),
  projectMember: ({ project }, _, a, b) => setRole(users[0], project, at(users, a), at(ROLES, b)),
  patch: ({ datasets, records }, who, a, b) =>
    who.patch(at(records, a)["@id"], { dataset: at([...datasets, {}], b).uuid ?? null }),
  move: ({ datasets }, who, a, b) =>
    who.post(`${at(datasets, a)["@id"]}@@move-records`, { all: true, to: at(datasets, b).uuid }),
  remove: ({ records }, who, a) => who.send("DELETE", at(records, a)["@id"]),
  authors: ({ datasets, lists }, who, _, b) =>
    who.patch(datasets[users.indexOf(who)]["@id"], { authors: b % 2 ? [lists.person.uuid] : null }),
  rename: ({ lists }, who, a) =>
    at([who, curator], a).patch(lists.person["@id"], { full_name: uniqueName("Sam ") }),
  renameLab: () => curator.patch(`/labs/${lab.lab}/`, { title: uniqueName("Lab ") }),
  treat: ({ treatment }) =>
    lab.member.patch(treatment["@id"], { treatment_term_name: uniqueName("drug") }),
  async releaseSample(world) {
    const reply = await curator.post(`${world.sample["@id"]}@@release`);
    if (reply.status === 200) {
      await freeze(world, world.sample, [...CITATIONS, "?frame=raw"]);
      await freeze(world, world.treatment, ["?frame=raw"]);
    }
    return reply;
  },
  async release(world, who) {
    const { uuid, "@id": path } = world.datasets[users.indexOf(who)];
    const reply = await who.post(`${path}@@release`);
    if (reply.status !== 202) return reply;
    await finished(site, who, reply);
    const [release] = (await admin.get(`/dataset-releases/?dataset=${uuid}`)).body["@graph"];
    const now = (await factsOf(world))[uuid];
    const paths = ["@@download", "?frame=raw", ...(now.privacy === "public" ? CITATIONS : [])];
    await freeze(world, release, paths, { dataset: uuid, audience: [now] });
    return reply;
  },
  async open(world, who, a) {
    const release = at(
      [...world.frozen.values()].filter(({ dataset }) => dataset),
      a,
    );
    const reply = release && (await who.post(`${release.item["@id"]}@@open`));
    if (reply?.status === 200) release.audience.push((await factsOf(world))[release.dataset]);
    return reply;
  },
};

async function checkReader(world, facts, client, dataset) {
  const { reads, mayDownload } = rulesFor(facts, client);
  const uuids = world.records.map(({ uuid }) => uuid);
  const expected = world.records.filter(reads).map(({ uuid }) => uuid);
  const matchesOf = await findMatches(site, await client.fresh(), uuids);
  expect(uuids.filter((uuid) => matchesOf(uuid)[0].version)).toEqual(expected);
  const { body } = await client.get(
    `/search/?field=uuid&${uuids.map((uuid) => `uuid=${uuid}`).join("&")}`,
  );
  expect(body["@graph"].map(({ uuid }) => uuid).sort()).toEqual(expected.toSorted());

  const archive = await client.get(`${dataset["@id"]}@@download`);
  if (archive.status === 200) {
    const text = Object.values(unzipSync(archive.bytes))
      .map((file) => strFromU8(file))
      .join();
    expect(world.records.filter((record) => text.includes(record.mark) && !reads(record))).toEqual(
      [],
    );
    const { counts } = (await client.get(`${dataset["@id"]}@@summary`)).body;
    const inside = expected.filter((uuid) => facts[uuid].dataset === dataset.uuid);
    expect(Object.values(counts).reduce((sum, count) => sum + count)).toBe(inside.length);
  }
  for (const release of world.frozen.values())
    if (release.dataset && !mayDownload(release))
      expect((await client.get(`${release.item["@id"]}@@download`)).status).toBe(403);
}

/** A release that is no longer public refuses to be cited, which is no change of its citation. */
async function checkFrozen({ frozen }, facts) {
  for (const { dataset, read, was } of frozen.values()) {
    const compared = !dataset || facts[dataset].privacy === "public" ? was.length : 2;
    expect((await read()).slice(0, compared)).toEqual(was.slice(0, compared));
  }
}

test("nobody reads what they may not, and nothing released changes", {
  timeout: 900_000,
}, async () => {
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(CHANGES), "ownPrivacy", "patch", "member"),
    fc.nat(2),
    fc.nat(59),
    fc.nat(59),
  );
  const done = new Set();
  const seed = Number(process.env.FUZZ_SEED ?? 7);
  for (const steps of fc.sample(fc.array(step, { minLength: 35, maxLength: 35 }), {
    seed,
    numRuns: Number(process.env.FUZZ_RUNS ?? 2),
  })) {
    const world = await addWorld();
    for (const [name, who, a, b] of steps) {
      const status = (await CHANGES[name](world, users[who], a, b))?.status;
      expect(status).not.toBe(500);
      if (status < 300) done.add(name);
      const facts = await factsOf(world);
      for (const client of [visitor, ...users])
        await checkReader(world, facts, client, at(world.datasets, a));
      await checkFrozen(world, facts);
    }
  }
  expect([...done]).toEqual(
    expect.arrayContaining(["ownPrivacy", "member", "patch", "rename", "release", "releaseSample"]),
  );
});
