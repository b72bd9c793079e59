// What each function of the 4DN (ff) and ENCODE (eu) Python clients sends, and what it relies on.
import { addLab, textFile } from "#testing/biosamples";
import { uniqueName } from "#testing/people";
import { expect, test } from "./fixtures";

const JSON_HEADERS = { accept: "application/json", "content-type": "application/json" };

test("the requests of both clients get the replies that they rely on", async ({
  site,
  baseURL,
}) => {
  const { person, adminPerson, sample, lab, award } = await addLab(site);
  const client =
    (authorization, headers = JSON_HEADERS) =>
    async (method, path, body) => {
      // As in Python's requests, a redirected write would lose its body.
      const redirect = method === "GET" ? "follow" : "error";
      const response = await fetch(baseURL + path, {
        method,
        redirect,
        headers: { ...headers, ...(authorization && { authorization }) },
        body: body && JSON.stringify(body),
      });
      const text = await response.text();
      return {
        status: response.status,
        text,
        body: /json/.test(response.headers.get("content-type")) ? JSON.parse(text) : undefined,
      };
    };
  const [member, admin, anonymous] = [
    client(person.authorization),
    client(adminPerson.authorization),
    client(undefined),
  ];
  const alias = `${uniqueName("lab")}:sample one`;
  const [item] = (
    await member("POST", "/biosample", sample({ aliases: [alias], lot_id: "7", phase: "S" }))
  ).body["@graph"];
  const search = `/search/?type=Biosample&lab.name=${lab}`;

  const functions = {
    async "ff get_metadata"() {
      expect((await member("GET", `/${item.uuid}?frame=object&datastore=database`)).body.uuid).toBe(
        item.uuid,
      );
      expect((await member("GET", `/${alias}`)).body["@id"]).toBe(item["@id"]);
    },
    async "ff post_metadata"() {
      expect(await member("POST", "/Biosample", sample({ part_of: item.accession }))).toMatchObject(
        { status: 201, body: { status: "success", "@type": ["result"] } },
      );
    },
    async "ff patch_metadata, delete_metadata"() {
      expect(
        (await member("PATCH", `/${item.uuid}`, { description: "Patched" })).body["@graph"][0]
          .description,
      ).toBe("Patched");
      const { body } = await admin("POST", "/source", { name: uniqueName("gone"), title: "Gone" });
      expect(
        (await admin("PATCH", `/${body["@graph"][0].uuid}`, { status: "deleted" })).body[
          "@graph"
        ][0].status,
      ).toBe("deleted");
    },
    async "ff upsert_metadata"() {
      const body = sample({ uuid: item.uuid, lot_id: "8" });
      expect(await member("POST", "/biosample", body)).toMatchObject({
        status: 409,
        text: expect.stringContaining("409"),
      });
      expect((await member("PATCH", `/${body.uuid}`, body)).body["@graph"][0].lot_id).toBe("8");
    },
    async "ff delete_field"() {
      expect(
        (await member("PATCH", `/${item.uuid}?delete_fields=lot_id,description`, {})).body[
          "@graph"
        ][0],
      ).not.toHaveProperty("lot_id");
    },
    async "ff purge_metadata"() {
      const [parent] = (await admin("POST", "/biosample", sample())).body["@graph"];
      const [child] = (await admin("POST", "/biosample", sample({ part_of: parent.uuid }))).body[
        "@graph"
      ];
      for (const { uuid } of [parent, child])
        await admin("PATCH", `/${uuid}`, { status: "deleted" });
      expect((await admin("DELETE", `/${parent.uuid}?purge=True`)).body).toMatchObject({
        code: 423,
        comment: [child["@id"]],
      });
      expect((await admin("DELETE", `/${child.uuid}?purge=True`)).body["@graph"]).toEqual([
        child.uuid,
      ]);
    },
    async "ff get_metadata_links"() {
      expect((await member("GET", `/${item.uuid}/@@links`)).body.uuids_linking_to).toMatchObject([
        { field: "part_of" },
      ]);
    },
    async "ff search_metadata"() {
      for (let made = 2; made < 52; made++) await member("POST", "/biosample", sample());
      const page = async (from) =>
        (await member("GET", `${search}&limit=50&sort=-date_created&from=${from}`)).body[
          "@graph"
        ].map(({ uuid }) => uuid);
      const pages = [await page(0), await page(50)];
      expect([pages.map(({ length }) => length), new Set(pages.flat()).size]).toEqual([
        [50, 2],
        52,
      ]);
      expect((await member("GET", "/search/?type=Organism&sort=-date_created")).status).toBe(200);
    },
    async "ff get_item_facets, faceted_search"() {
      const { facets } = (await member("GET", "/profiles/Biosample.json")).body;
      const field = Object.keys(facets).find((name) => facets[name].title === "Kind of sample");
      expect((await member("GET", `${search}&${field}!=DNA`)).body.total).toBe(52);
    },
    async "ff get_item_facet_values"() {
      const { facets } = (await member("GET", "/search/?type=Biosample")).body;
      for (const { title, terms } of facets)
        expect([typeof title, terms.every(({ key, doc_count }) => key && doc_count > 0)]).toEqual([
          "string",
          true,
        ]);
      expect(facets.find(({ title }) => title === "Kind of sample").terms[0].key).toBe("tissue");
    },
    async "ff get_schema, get_schemas, get_schema_names"() {
      expect((await member("GET", "/profiles/HumanDonor.json?frame=raw")).body.$id).toBe(
        "/profiles/human_donor.json",
      );
      for (const schema of Object.values((await member("GET", "/profiles/?frame=raw")).body)) {
        expect(schema).toMatchObject({
          $id: expect.stringMatching(/^\/profiles\/\w+\.json$/),
          isAbstract: expect.any(Boolean),
        });
      }
    },
    async "ff get_health_page, get_counts_page, get_indexing_status"() {
      for (const path of ["/health", "/counts", "/indexing_status"])
        expect(await member("GET", path)).toMatchObject({ status: 200, body: {} });
    },
    async "eu first use"() {
      expect((await client(undefined, {})("GET", "/")).status).toBe(200);
    },
    async "eu profiles"() {
      for (const schema of Object.values((await anonymous("GET", "/profiles/?format=json")).body)) {
        expect(schema).toMatchObject({
          id: expect.any(String),
          properties: { uuid: {} },
          identifyingProperties: expect.arrayContaining(["uuid"]),
        });
      }
    },
    async "eu get"() {
      const status = async (caller, id) =>
        (await caller("GET", `/${id}/?format=json&datastore=database&frame=object`)).status;
      expect([
        await status(member, alias),
        await status(member, "no:such"),
        await status(anonymous, alias),
      ]).toEqual([200, 404, 403]);
    },
    async "eu post"() {
      expect(
        (await member("POST", "/human_donor", { organism: sample().organism, lab, award })).body[
          "@graph"
        ][0].accession,
      ).toMatch(/^ACCDO/);
      expect((await member("POST", "/biosample", sample({ aliases: [alias] }))).status).toBe(409);
      expect((await member("GET", `/${alias}/?format=json`)).body.aliases).toEqual([alias]);
    },
    async "eu patch"() {
      const { aliases } = (await member("GET", `/${item.accession}/?format=json&frame=edit`)).body;
      const [patched] = (
        await member("PATCH", `/${item.accession}`, { aliases: [...aliases, `${alias} again`] })
      ).body["@graph"];
      expect(patched).toMatchObject({ uuid: item.uuid, "@id": item["@id"] });
      for (const { collection } of site.types.all.filter((type) => type.collection.endsWith("s"))) {
        const singular = collection.replaceAll("-", "_").replace(/ies$/, "y").replace(/s$/, "");
        expect((await anonymous("GET", `/profiles/${singular}.json`)).body.id).toBe(
          `/profiles/${singular}.json`,
        );
      }
    },
    async "eu remove_props, remove_and_patch"() {
      expect((await member("GET", `/${item.uuid}/?format=json&frame=object`)).body.phase).toBe("S");
      const { phase: _, ...edit } = (await member("GET", `/${item.uuid}/?format=json&frame=edit`))
        .body;
      expect((await member("PUT", `/${item.uuid}`, edit)).body["@graph"][0]).not.toHaveProperty(
        "phase",
      );
    },
    async "eu search"() {
      const plain = client(person.authorization, {});
      expect((await plain("GET", `${search}&limit=all`)).body["@graph"]).toHaveLength(52);
      expect(await plain("GET", `${search}&searchTerm=nonesuch&limit=all`)).toMatchObject({
        status: 404,
        body: { "@graph": [] },
      });
    },
    async "eu post_document, download"() {
      const [posted] = (
        await member("POST", "/document", {
          document_type: "other",
          attachment: textFile("Stir well.", "my steps.txt"),
        })
      ).body["@graph"];
      expect(posted).toMatchObject({
        lab: `/labs/${lab}/`,
        award: `/awards/${award}/`,
        "@type": expect.arrayContaining(["Document"]),
      });
      await admin("PATCH", `/${posted.uuid}`, { status: "released" });
      expect(
        (await client(undefined, {})("GET", `/documents/${posted.uuid}/${posted.attachment.href}`))
          .text,
      ).toBe("Stir well.");
    },
    async "eu indexing"() {
      expect((await member("GET", "/_indexer/?format=json")).body.status).toBe("waiting");
    },
  };
  for (const [name, replay] of Object.entries(functions)) await test.step(name, replay);
});

test("other sites may read what is public, and nothing more", async ({ request }) => {
  const origin = { origin: "http://other.test" };
  const read = await request.get("/service-categories/?format=json", { headers: origin });
  expect(read.headers()).toMatchObject({
    "access-control-allow-origin": "*",
    vary: expect.stringContaining("Accept, Authorization"),
  });
  expect(read.headers()).not.toHaveProperty("access-control-allow-credentials");
  const allows = async (method) =>
    (
      await request.fetch("/services/", {
        method: "OPTIONS",
        headers: { ...origin, "access-control-request-method": method },
      })
    ).headers()["access-control-allow-origin"];
  expect([await allows("GET"), await allows("POST"), await allows("PATCH")]).toEqual([
    "*",
    undefined,
    undefined,
  ]);
  expect(
    (await request.get("/services/", { headers: { authorization: "Basic eDp5" } })).status(),
  ).toBe(401);
});

test("no address makes a page fail", async ({ request }) => {
  const paths = [
    "/%00",
    "/%E0%A4%A",
    "/services/%00/",
    "/review/%00",
    "/edit/x%2Fy",
    "/submit/constructor",
    "/search/?q=%00&from=1e99",
    "/search/?__proto__=1",
    "/services/?sort=%27",
    "/confirm?token=%00",
    "/api/options?type=Service&field=license&q=%00",
    "/api/uploads/x",
    "/api/frames",
    "/api/docs?about=%00",
  ];
  for (const path of paths)
    expect([path, (await request.get(path)).status() < 500]).toEqual([path, true]);
});
