import { describe, expect, test } from "vitest";
import { inTransaction } from "#core/site";
import { readBibtexEntry } from "#formats/bibtex";
import { descendants, parseXml, textOf } from "#formats/xml";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { addDataset, addUser } from "#testing/datasets";
import { serviceReview } from "#testing/service-review";
import { testSite } from "#testing/site";

const site = await testSite();
const { people, visitor, owner, stranger, curator, admin, submitted, approved } =
  await serviceReview(site);

describe("a citation", () => {
  test("stays with its version, in every format", async () => {
    const { path, item } = await approved({ service_name: "Tool {one} & 100%" });
    await curator.patch(path, { service_name: "Tool two" });
    const cite = async (format) => visitor.get(`/${item.accession}.1/@@cite?format=${format}`);
    const url = `http://registry.test${path}?version=1`;
    expect((await cite("text")).text).toContain(
      `Tool {one} & 100% [Service]. Version 1. Accessio, ${item.accession}. ${url}.`,
    );
    expect(await readBibtexEntry((await cite("bibtex")).text)).toMatchObject({
      title: "Tool {one} & 100%",
      url,
    });
    expect((await cite("ris")).text).toMatch(
      /^TY {2}- COMP\r\nAU {2}- .+\r\nTI {2}- Tool \{one.*ER {2}- \r\n$/s,
    );
    expect((await cite("datacite")).body).toMatchObject({
      url,
      version: "1",
      creators: [{ name: expect.any(String) }],
      types: { resourceTypeGeneral: "Service" },
    });
    expect((await visitor.get(`${path}@@cite`)).text).toContain("Tool two [Service]. Version 2");
    expect((await cite("word")).status).toBe(400);
  });

  test("is not given of what is not public", async () => {
    const { path } = await submitted();
    expect((await visitor.get(`${path}@@cite`)).status).toBe(403);
    expect((await owner.get(`${path}@@cite`)).status).toBe(409);
  });
});

test("the sitemap lists what is public, and nothing else", async () => {
  const [open, waiting] = [await approved(), await submitted()];
  const locations = async (path) =>
    [...descendants(parseXml((await admin.get(path)).text))]
      .filter(({ local }) => local === "loc")
      .map((each) => textOf(each).replace(site.env.url, ""));
  const listed = await locations((await locations("/sitemap.xml"))[0]);
  expect(listed).toContain(open.path);
  expect(listed.filter((path) => path === waiting.path || path.startsWith("/users/"))).toEqual([]);
  expect((await visitor.get("/robots.txt")).text).toContain(
    "Sitemap: http://registry.test/sitemap.xml",
  );
});

describe("the feed", () => {
  async function follow(next = "/@@feed") {
    const releases = [];
    for (let more = true; more; ) {
      const { body } = await visitor.get(next);
      releases.push(...body.releases);
      ({ next, more } = body);
    }
    return {
      next,
      seen: releases.map(({ uuid, version, status }) => [uuid, version, status]),
      releases,
    };
  }

  test("tells of releases, withdrawals and deletions, and never of what waits", async () => {
    const { next } = await follow();
    const { item, path } = await approved();
    await owner.patch(path, { comments: "Pending" });
    const first = await follow(next);
    expect(first.seen).toEqual([[item.uuid, 1, "approved"]]);
    await owner.post(`${path}@@deprecate`);
    const second = await follow(first.next);
    expect(second.seen).toEqual([[item.uuid, 1, "deprecated"]]);
    await admin.send("DELETE", path);
    const third = await follow(second.next);
    expect(third.seen).toEqual([[item.uuid, 1, "deleted"]]);
    expect(third.releases[0].title).toBeUndefined();
    expect((await admin.send("DELETE", `${path}?purge=true`)).status).toBe(200);
    expect((await follow(second.next)).releases).toEqual(third.releases);
  });

  test("skips no release that commits after a later one has been read", async () => {
    const [slow, quick] = [await submitted(), await submitted()];
    const { next } = await follow();
    const between = await inTransaction(site, async (tx) => {
      await apiClient(tx, people.curator).post(`${slow.path}@@approve`);
      await admin.post(`${quick.path}@@approve`);
      return follow(next);
    });
    expect(between.seen).toEqual([[quick.item.uuid, 1, "approved"]]);
    expect((await follow(between.next)).seen).toEqual([[slow.item.uuid, 1, "approved"]]);
  });
});

describe("related records", () => {
  const relatedTo = async (client, path) =>
    (await client.get(`${path}@@related`)).body.related.map(({ uuid }) => uuid);

  test("show at both ends, to those who may see both", async () => {
    const { member, sample } = await addLab(site);
    const biosample = await member.create("/biosamples/", sample());
    const { item, path } = await approved();
    expect(
      (await member.post(`${biosample["@id"]}@@relate`, { item: site.env.url + path })).status,
    ).toBe(200);
    expect(await relatedTo(member, path)).toEqual([biosample.uuid]);
    expect(await relatedTo(owner, path)).toEqual([]);
    await admin.post(`${biosample["@id"]}@@release`);
    expect(await relatedTo(visitor, path)).toEqual([biosample.uuid]);
    expect(await relatedTo(visitor, biosample["@id"])).toEqual([item.uuid]);
    expect((await stranger.post(`${path}@@unrelate`, { item: biosample.accession })).status).toBe(
      403,
    );
    await owner.post(`${path}@@unrelate`, { item: biosample.accession });
    expect(await relatedTo(member, biosample["@id"])).toEqual([]);
  });

  test("take an editor, and a readable record of another catalogue", async () => {
    const user = await addUser(site);
    const [dataset, other, hidden] = [
      await addDataset(user),
      await addDataset(user),
      await submitted(),
    ];
    const relate = async (client, item) =>
      (await client.post(`${dataset["@id"]}@@relate`, { item })).status;
    expect(await relate(stranger, (await approved()).path)).toBe(403);
    for (const item of [other.accession, hidden.path, "nothing", ""])
      expect(await relate(user, item)).toBe(422);
  });
});
