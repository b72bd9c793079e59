// Shared entries: who may change one that is in use, and what being first does not give.

import { describe, expect, test } from "vitest";
import { findVersion } from "#core/records/references";
import { openForm, submitForm } from "#features/forms/form";
import { apiClient, faultyFields } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { addDataset, addLists, addUser, importInto, setRole } from "#testing/datasets";
import { addCurator, mailTo, uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const visitor = apiClient(site);
const [first, user, stranger] = [await addUser(site), await addUser(site), await addUser(site)];
const curator = apiClient(site, await addCurator(site));
const lists = await addLists(first);
const [lab, otherLab] = [await addLab(site), await addLab(site)];

const statusOf = async (reply) => (await reply).status;
const addTaxon = (values) =>
  first.create("/taxa/", { name: uniqueName("Genus"), rank: "genus", ...values });
const use = async (changes, dataset) =>
  user.create("/individuals/", lists.individual(dataset ?? (await addDataset(user)), changes));
const identifiedAs = (taxon) => ({
  taxon: taxon.uuid,
  identified_by: [lists.person.uuid],
  identified_on: "2021",
});

describe("an entry that others' records use", () => {
  test("is changed by a curator, or by whoever may edit all of them", async () => {
    const genus = await addTaxon();
    const species = await addTaxon({
      name: `${genus.name} rarum`,
      rank: "species",
      parent: genus.uuid,
    });
    const plot = await first.create("/locations/", {
      name: uniqueName("Plot"),
      kind: "plot",
      latitude: 1,
      longitude: 2,
    });
    const changing = (client) =>
      Promise.all([
        statusOf(client.patch(species["@id"], { author: uniqueName("") })),
        statusOf(client.patch(genus["@id"], { author: uniqueName("") })),
        statusOf(client.patch(plot["@id"], { notes: uniqueName("") })),
      ]);
    expect(await changing(stranger)).toEqual([200, 200, 200]);
    const dataset = await addDataset(user);
    await use({ ...identifiedAs(species), locations: [{ location: plot.uuid }] }, dataset);
    expect([await changing(stranger), await changing(first)]).toEqual([
      [403, 403, 403],
      [403, 403, 403],
    ]);
    expect([await changing(user), await changing(curator)]).toEqual([
      [200, 200, 200],
      [200, 200, 200],
    ]);
    await setRole(user, dataset, stranger, "collaborator");
    expect(await changing(stranger)).toEqual([200, 200, 200]);
    // Sending back what is there changes nothing, and so is no offence.
    expect(await statusOf(first.patch(plot["@id"], { latitude: 1 }))).toBe(200);
    expect((await first.send("DELETE", plot["@id"])).body.description).toContain(
      "records that you cannot see",
    );
  });

  test("cannot be changed under a released version, even by its own lab", async () => {
    const treatment = await lab.member.create("/treatments/", {
      treatment_term_name: "ethanol",
      treatment_type: "chemical",
      amount: 5,
      amount_units: "mM",
    });
    const source = await lab.member.create("/sources/", {
      name: uniqueName("s"),
      title: "Sample bank",
    });
    const sample = await lab.member.create(
      "/biosamples/",
      lab.sample({ treatments: [treatment.uuid], source: source.uuid }),
    );
    const changing = () =>
      Promise.all([
        statusOf(
          lab.member.patch(treatment["@id"], { treatment_term_name: uniqueName("cisplatin") }),
        ),
        statusOf(lab.member.patch(source["@id"], { title: uniqueName("Bank ") })),
      ]);
    expect(await changing()).toEqual([200, 200]);
    await curator.post(`${sample["@id"]}@@release`);
    expect(await changing()).toEqual([403, 403]);

    const cited = (await visitor.get(`${sample["@id"]}@@cite?format=bibtex`)).text;
    expect(
      await statusOf(curator.patch(`/labs/${lab.lab}/`, { title: uniqueName("Renamed ") })),
    ).toBe(200);
    expect((await visitor.get(`${sample["@id"]}@@cite?format=bibtex`)).text).toBe(cited);
  });
});

describe("a correction", () => {
  async function proposed(values = { author: "L." }) {
    const taxon = await addTaxon();
    await use(identifiedAs(taxon));
    const correction = await stranger.create(`${taxon["@id"]}@@propose`, {
      ...values,
      correction_reason: "See the protologue",
    });
    return { taxon, correction, now: async () => (await visitor.get(taxon["@id"])).body };
  }

  test("waits in the queue, and its acceptance is told to the owners of the records", async () => {
    const { taxon, correction, now } = await proposed();
    expect(correction).toMatchObject({
      status: "proposed",
      changes: [{ field: "author", old: null, new: "L." }],
    });
    expect((await now()).author).toBeUndefined();
    expect((await curator.get("/@@queue")).text).toContain(taxon.name);
    expect([
      await statusOf(user.get(correction["@id"])),
      await statusOf(stranger.post(`${correction["@id"]}@@accept`)),
    ]).toEqual([403, 403]);
    expect(await statusOf(curator.post(`${correction["@id"]}@@accept`))).toBe(200);
    expect((await now()).author).toBe("L.");
    const mail = (await mailTo(site, user.person.user.email)).at(-1);
    expect(mail.subject).toContain(`Changed: ${taxon.name}`);
    expect(mail.body).toMatch(/now: L\.[\s\S]*> See the protologue/);
    expect((await mailTo(site, stranger.person.user.email)).at(-1).subject).toContain("Accepted");
  });

  test("is not applied over a later change, and is rejected only with a reason", async () => {
    const { taxon, correction, now } = await proposed();
    await curator.patch(taxon["@id"], { author: "Mill." });
    expect(await statusOf(curator.post(`${correction["@id"]}@@accept`))).toBe(409);
    expect(await statusOf(curator.post(`${correction["@id"]}@@reject`))).toBe(422);
    expect(
      await statusOf(curator.post(`${correction["@id"]}@@reject`, { reason: "It is Miller's" })),
    ).toBe(200);
    expect((await now()).author).toBe("Mill.");
  });

  test("is judged like an edit, and only shared entries take one", async () => {
    const { taxon } = await proposed();
    const propose = (client, body, item = taxon) => client.post(`${item["@id"]}@@propose`, body);
    expect(faultyFields(await propose(first, { rank: "species" }))).toEqual(["parent"]);
    const dataset = await addDataset(user);
    const refused = [
      propose(first, {}),
      propose(visitor, { author: "X" }),
      propose(stranger, { author: "X" }),
      propose(first, { name: "X" }, dataset),
      first.post("/corrections/", { name: "X", entry: taxon.uuid }),
    ];
    expect(await Promise.all(refused.map(statusOf))).toEqual([422, 403, 409, 403, 403]);
    expect(
      (await first.post(`${taxon["@id"]}@@propose?check_only=true`, { author: "X" })).status,
    ).toBe(200);
    expect((await first.get("/corrections/")).body.total).toBe(0);
  });

  test("is what the form makes for someone who may not change the entry", async () => {
    const { taxon } = await proposed();
    const [caller, entitled] = [await first.fresh(), await user.fresh()];
    const version = await findVersion(site, caller, { name: taxon.uuid });
    const open = (who) => openForm(site, who, site.types.get("Taxon"), version);
    expect([(await open(caller)).proposes, (await open(entitled)).proposes]).toEqual([true, false]);
    const submission = {
      type: "Taxon",
      item: (await open(caller)).item,
      token: "t",
      values: { author: "DC." },
      proposes: true,
    };
    expect((await submitForm(site, caller, submission)).version.type).toBe("Correction");
  });
});

describe("being first", () => {
  test("does not give another lab's alias prefix", async () => {
    const create = (client, alias, of = lab) =>
      client.post("/biosamples/", of.sample({ aliases: [alias] }));
    expect(faultyFields(await create(lab.member, `${otherLab.lab.toUpperCase()}:s1`))).toEqual([
      "aliases",
    ]);
    expect(
      faultyFields(
        await lab.member.post("/sources/", {
          name: uniqueName("s"),
          title: "S",
          aliases: [`${otherLab.lab}:s1`],
        }),
      ),
    ).toEqual(["aliases"]);
    const given = await create(curator, `${otherLab.lab}:s2`);
    const allowed = [
      create(lab.member, `${lab.lab}:s1`),
      create(lab.member, "project:s1"),
      create(otherLab.member, `${otherLab.lab}:s1`, otherLab),
      lab.member.patch(given.item["@id"], { notes: "Kept" }),
    ];
    expect(await Promise.all(allowed.map(statusOf))).toEqual([201, 201, 201, 200]);
  });

  test("does not give someone else's person", async () => {
    const addPerson = (values) =>
      first.create("/persons/", {
        full_name: "Sam Sample",
        abbreviation: uniqueName("S"),
        ...values,
      });
    const claim = (client, person, as = client) =>
      client.patch(`/${as.person.user.uuid}`, { person: person.uuid });
    const [plain, addressed] = [
      await addPerson(),
      await addPerson({ email: user.person.user.email }),
    ];
    await stranger.patch(plain["@id"], { email: stranger.person.user.email });
    expect([
      await statusOf(claim(stranger, plain)),
      await statusOf(claim(first, addressed)),
    ]).toEqual([422, 422]);
    expect([
      await statusOf(claim(user, addressed)),
      await statusOf(claim(first, await addPerson())),
    ]).toEqual([200, 200]);

    const waiting = await stranger.create(`${plain["@id"]}@@claim`);
    await curator.post(`${waiting["@id"]}@@accept`);
    expect((await stranger.get(`/users/${stranger.person.user.uuid}/`)).body.person).toBe(
      plain["@id"],
    );
    expect(await statusOf(claim(curator, await addPerson(), stranger))).toBe(200);
    expect(
      await statusOf(curator.patch(`/${stranger.person.user.uuid}`, { last_name: "Other" })),
    ).toBe(403);
  });

  test("does not give a collector whom one has imported", async () => {
    const name = uniqueName("Dogwood");
    await importInto(site, first, await addDataset(first), `occurrenceID,recordedBy\n1,${name}\n`);
    const [person] = (await first.get(`/persons/?q=${name}`)).body["@graph"];
    expect((await first.post(`${person["@id"]}@@claim`)).item.status).toBe("proposed");
  });

  test("does not give a lab, by renaming, a prefix that others use", async () => {
    const [renamed, prefix] = [await addLab(site), uniqueName("group")];
    await renamed.admin.post(`/labs/${renamed.lab}/@@members`, {
      user: renamed.person.user.username,
      role: "administrator",
    });
    await lab.member.create("/biosamples/", lab.sample({ aliases: [`${prefix}:s1`] }));
    const rename = (name) => statusOf(renamed.member.patch(`/labs/${renamed.lab}/`, { name }));
    expect([await rename(prefix), await rename(uniqueName("free"))]).toEqual([422, 200]);
  });

  test("holds no name for a record that was discarded before release", async () => {
    const aliases = [`${lab.lab}:${uniqueName("")}`];
    const mistake = await lab.member.create("/biosamples/", lab.sample({ aliases }));
    await lab.member.patch(mistake["@id"], { status: "deleted" });
    expect([
      await statusOf(lab.member.get(`/${aliases[0]}`)),
      await statusOf(lab.admin.get(`/${aliases[0]}`)),
    ]).toEqual([404, 301]);
    const again = await lab.member.create("/biosamples/", lab.sample({ aliases }));
    expect(await statusOf(lab.admin.post(`${mistake["@id"]}@@restore`))).toBe(409);

    await curator.post(`${again["@id"]}@@release`);
    await lab.admin.send("DELETE", again["@id"]);
    expect(await statusOf(lab.member.post("/biosamples/", lab.sample({ aliases })))).toBe(409);
  });

  test("holds no address for a deleted entry", async () => {
    const source = { name: uniqueName("s"), title: "Sample bank" };
    const old = await lab.member.create("/sources/", source);
    await lab.admin.send("DELETE", old["@id"]);
    const fresh = await otherLab.member.create("/sources/", source);
    expect((await lab.admin.get(old["@id"])).body.uuid).toBe(fresh.uuid);
    expect((await lab.admin.get(`/sources/${old.uuid}/`)).body.status).toBe("deleted");
  });
});
