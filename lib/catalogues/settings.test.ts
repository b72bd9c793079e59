import { expect, test } from "vitest";
import { serveLoculus } from "#app/_loculus/router";
import { readSiteName } from "#core/settings/state";
import { createSite } from "#features/site/create-site";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { addPerson } from "#testing/people";
import { serviceReview } from "#testing/service-review";
import { testSite } from "#testing/site";
import { configure, siteSettings } from "./index";

const site = await testSite({
  settings: {
    accessionPrefixes: { services: "NBI" },
    services: { exemptFields: ["comments", "website_url"] },
  },
});
const { visitor, owner, admin, curator, approved } = await serviceReview(site);

/** The same database under other settings. */
function withSettings(settings) {
  const other = createSite({
    databaseUrl: "",
    variables: {},
    ...configure(siteSettings.parse(settings)),
  });
  return { ...other, db: site.db, pool: site.pool, env: site.env };
}

test("a catalogue can have a prefix of its own", async () => {
  const { member, sample } = await addLab(site);
  expect((await approved()).item.accession).toMatch(/^NBISV\d{6}$/);
  expect((await member.create("/biosamples/", sample())).accession).toMatch(/^ACCBS\d{6}$/);
  expect(() => withSettings({ accessionPrefixes: { service: "NBI" } })).toThrow(
    /names no catalogue/,
  );
});

test("only an administrator renames the site", async () => {
  const rename = async (client, site_name) =>
    (await client.post("/@@rename", { site_name })).status;
  expect([await rename(curator, "Mine"), await rename(admin, "")]).toEqual([403, 422]);
  expect(await rename(admin, "Delta Registry")).toBe(200);
  expect(await readSiteName(site)).toBe("Delta Registry");
});

test("a change to exempt fields alone is public at once, as a version of its own", async () => {
  const { path, answers } = await approved();
  const website_url = "https://moved.example.org/";
  await owner.patch(path, { website_url, service_name: answers.service_name });
  expect((await visitor.get(path)).body).toMatchObject({
    website_url,
    version: 2,
    status: "approved",
  });
  await owner.patch(path, { website_url: "https://again.example.org/", service_name: "Renamed" });
  await owner.patch(path, { website_url: "https://third.example.org/" });
  expect((await visitor.get(path)).body).toMatchObject({ website_url, version: 2 });
  expect(() => withSettings({ services: { exemptFields: ["register_as_elixir"] } })).toThrow();
});

test("a catalogue that is switched off is closed to all but administrators, and loses nothing", async () => {
  const { path, answers } = await approved();
  const narrow = withSettings({ catalogues: ["models"] });
  const person = apiClient(narrow, await addPerson(narrow));
  const replies = [
    await person.get("/services/"),
    await person.get(path),
    await person.post("/services/", answers),
  ];
  expect(replies.map(({ status }) => status)).toEqual([404, 403, 403]);
  expect((await person.get("/counts")).body.counts.Service).toBeUndefined();
  const released = new Request("http://registry.test/api/loculus/zika/get-released-data");
  expect((await serveLoculus(narrow, released, async () => ({}))).status).toBe(404);
  expect((await visitor.get(path)).status).toBe(200);
  expect(() => withSettings({ catalogues: ["modles"] })).toThrow(/names no catalogue/);
});

test("an entry of a list that a service uses can be retired, but not deleted", async () => {
  const center = await curator.create("/service-centers/", {
    short_name: "North",
    full_name: "North",
  });
  const spare = await curator.create("/service-centers/", {
    short_name: "South",
    full_name: "South",
  });
  const { path } = await approved({ service_center: center.uuid });
  expect((await admin.send("DELETE", center["@id"])).body.description).toMatch(/used by 1 service/);
  await curator.patch(center["@id"], { is_active: false });
  expect((await visitor.get(path)).body.service_center.short_name).toBe("North");
  expect((await admin.send("DELETE", spare["@id"])).status).toBe(200);
});
