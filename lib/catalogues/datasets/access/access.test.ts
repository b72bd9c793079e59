// Level × role × privacy × action, for single items, searches and downloads.
import { describe, expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { addDataset, addLists, addUser, setRole } from "#testing/datasets";
import { PICTURE } from "#testing/images";
import { formOf } from "#testing/models";
import { uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const founder = await addUser(site);
const lists = await addLists(founder);
const project = await founder.create("/projects/", { name: "A sample project" });

/** Each actor's level, and their role on the dataset or on its project. */
const ACTORS = {
  registered: ["registered"],
  full: ["full"],
  "registered viewer": ["registered", "viewer"],
  viewer: ["full", "viewer"],
  collaborator: ["full", "collaborator"],
  administrator: ["full", "administrator"],
  "registered project viewer": ["registered", "viewer", project],
  "project collaborator": ["full", "collaborator", project],
  "project administrator": ["full", "administrator", project],
  "site administrator": ["admin"],
};
const clients = { visitor: apiClient(site) };
for (const [name, [level, role, on]] of Object.entries(ACTORS)) {
  clients[name] = await addUser(site, level);
  if (on) await setRole(founder, on, clients[name], role);
}
const guest = await addUser(site);

const MANAGERS = ["administrator", "site administrator"];
const EDITORS = [...MANAGERS, "collaborator"];
const READERS = [...EDITORS, "viewer", "registered viewer"];
const USERS = Object.keys(ACTORS);

const RIGHTS = {
  authorized: { read: READERS, edit: EDITORS, manage: MANAGERS },
  project: {
    read: [
      ...READERS,
      "registered project viewer",
      "project collaborator",
      "project administrator",
    ],
    edit: [...EDITORS, "project collaborator", "project administrator"],
    manage: [...MANAGERS, "project administrator"],
  },
  registered: { read: USERS, edit: EDITORS, manage: MANAGERS },
  public: { read: ["visitor", ...USERS], edit: EDITORS, manage: MANAGERS },
};

async function furnished(privacy) {
  const dataset = await addDataset(founder, { privacy, project: project.uuid });
  for (const [name, [, role, on]] of Object.entries(ACTORS))
    if (role && !on) await setRole(founder, dataset, clients[name], role);
  const word = uniqueName("word");
  const individual = await founder.create(
    "/individuals/",
    lists.individual(dataset, {
      notes: word,
      taxon: lists.taxon.uuid,
      identified_by: [lists.person.uuid],
      identified_on: "2021",
    }),
  );
  const records = {
    individual,
    voucher: await founder.create("/vouchers/", lists.voucher(dataset, individual)),
    measurement: await founder.create("/measurements/", lists.measurement(dataset, individual)),
    media: await founder.create(
      "/media/",
      formOf(
        PICTURE,
        { dataset: dataset.uuid, subject: individual.uuid, license: "CC0" },
        "leaf.png",
      ),
    ),
    location: await founder.create("/locations/", {
      name: word,
      kind: "plot",
      dataset: dataset.uuid,
    }),
  };
  await founder.post(`${dataset["@id"]}@@release`, {});
  await runDueJobs(site);
  const [release] = (await founder.get(`/dataset-releases/?dataset=${dataset.uuid}`)).body[
    "@graph"
  ];
  return { dataset, word, release, ...records };
}

const spare = (scene) => founder.create("/individuals/", lists.individual(scene.dataset));
const at = (item, view = "") => item["@id"] + view;
const shows = async (reply, text) => ({ status: (await reply).text.includes(text) ? 200 : 404 });

/** The right that each action takes, and a call that succeeds exactly if it is held. */
const ACTIONS = {
  "see the dataset": ["anyone", (client, { dataset }) => client.get(at(dataset))],
  ...Object.fromEntries(
    ["individual", "voucher", "measurement", "media", "location", "release"].map((name) => [
      `read a ${name}`,
      ["read", (client, scene) => client.get(at(scene[name]))],
    ]),
  ),
  "list records": [
    "read",
    (client, { dataset }) => client.get(`/measurements/?dataset=${dataset.uuid}`),
  ],
  "search by text": ["read", (client, { word }) => client.get(`/search/?q=${word}`)],
  "search through a link": [
    "read",
    (client, { word }) => client.get(`/vouchers/?individual.notes=${word}`),
  ],
  "count in a facet": [
    "read",
    (client, { dataset }) => shows(client.get("/individuals/?limit=0"), dataset.accession),
  ],
  "follow a reverse link": [
    "read",
    (client, { individual }) => shows(client.get(at(lists.taxon, "@@links")), individual.uuid),
  ],
  "take a report": [
    "read",
    (client, { individual }) => shows(client.get("/report.tsv?type=Individual"), individual.tag),
  ],
  "see the summary": ["read", (client, { dataset }) => client.get(at(dataset, "@@summary"))],
  "download a media file": ["read", (client, { media }) => client.get(at(media, "@@download"))],
  "download a thumbnail": ["read", (client, { media }) => client.get(at(media, "@@thumbnail"))],
  "download the archive": ["read", (client, { dataset }) => client.get(at(dataset, "@@download"))],
  "download a release": ["read", (client, { release }) => client.get(at(release, "@@download"))],
  export: ["read, signed in", (client, { dataset }) => client.post(at(dataset, "@@export"), {})],
  "add a record": [
    "edit",
    (client, { dataset }) => client.post("/individuals/", lists.individual(dataset)),
  ],
  "edit an individual": [
    "edit",
    (client, { individual }) =>
      client.patch(at(individual), { identification_notes: uniqueName("") }),
  ],
  "edit a measurement": [
    "edit",
    (client, { measurement }) => client.patch(at(measurement), { notes: uniqueName("") }),
  ],
  import: [
    "edit",
    (client, { dataset }) =>
      client.post(at(dataset, "@@import"), formOf("tag\n1", { check_only: "true" })),
  ],
  "delete a record": [
    "manage",
    async (client, scene) => client.send("DELETE", at(await spare(scene))),
  ],
  "delete in a batch": [
    "manage",
    async (client, scene) =>
      client.post(at(scene.dataset, "@@delete-records"), { records: [(await spare(scene)).uuid] }),
  ],
  configure: [
    "manage",
    (client, { dataset }) => client.patch(at(dataset), { policy: uniqueName("") }),
  ],
  "choose members": ["manage", (client, { dataset }) => setRole(client, dataset, guest, "viewer")],
  "issue a reviewer link": [
    "manage",
    (client, { dataset }) => client.post(at(dataset, "@@reviewer-links"), { label: "Journal" }),
  ],
  "freeze a release": [
    "manage",
    (client, { dataset }) => client.post(at(dataset, "@@release"), {}),
  ],
};

describe.each(Object.keys(RIGHTS))("at the privacy level %s", async (privacy) => {
  const scene = await furnished(privacy);
  const rights = {
    ...RIGHTS[privacy],
    anyone: Object.keys(clients),
    "read, signed in": RIGHTS[privacy].read.filter((name) => name !== "visitor"),
  };

  test.each(Object.keys(ACTIONS))("%s", async (action) => {
    const [right, call] = ACTIONS[action];
    const succeeded = [];
    for (const [name, client] of Object.entries(clients)) {
      const { status } = await call(client, scene);
      if (status < 300) succeeded.push(name);
      else expect([403, 404, 422]).toContain(status);
    }
    expect(succeeded.sort()).toEqual(rights[right].toSorted());
  });
});
