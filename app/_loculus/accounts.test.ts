import { decodeJwt } from "jose";
import { describe, expect, it } from "vitest";
import { addAdministrator, addPerson, PASSWORD } from "#testing/people";
import { loculusClient } from "#testing/sequences";
import { testSite } from "#testing/site";

const site = await testSite();
const visitor = loculusClient(site);
const [owner, other] = [await addPerson(site), await addPerson(site)];
const [mine, theirs] = [loculusClient(site, owner), loculusClient(site, other)];

const askForToken = (fields) =>
  visitor.send(
    "POST",
    "/realms/loculus/protocol/openid-connect/token",
    new URLSearchParams({ client_id: "backend-client", ...fields }),
  );
const signIn = ({ user }, password = PASSWORD) =>
  askForToken({ grant_type: "password", username: user.username, password });
const bearing = (token) => loculusClient(site, { authorization: `Bearer ${token}` });

describe("tokens", () => {
  it("are JWTs that name the user and last ten hours", async () => {
    const admin = await addAdministrator(site);
    const { body } = await signIn(admin);
    const claims = decodeJwt(body.access_token);
    expect(claims).toMatchObject({
      preferred_username: admin.user.username,
      realm_access: { roles: ["super_user"] },
    });
    expect(claims.exp - claims.iat).toBe(36_000);
    expect(body).toMatchObject({ token_type: "Bearer", expires_in: 36_000 });
    expect(
      (await bearing(body.access_token).ok("GET", "/admin/current-pipeline-versions")).zika,
    ).toBe(1);
  });

  it("can be refreshed, and the two kinds do not stand in for each other", async () => {
    const { access_token, refresh_token } = (await signIn(owner)).body;
    const renewed = await askForToken({ grant_type: "refresh_token", refresh_token });
    expect((await bearing(renewed.body.access_token).send("GET", "/user/groups")).status).toBe(200);
    expect((await bearing(refresh_token).send("GET", "/user/groups")).status).toBe(401);
    expect(
      (await askForToken({ grant_type: "refresh_token", refresh_token: access_token })).status,
    ).toBe(401);
  });

  it("are refused for a wrong password or grant", async () => {
    expect(await signIn(owner, "wrong")).toMatchObject({
      status: 401,
      body: { error: "invalid_grant" },
    });
    expect(await askForToken({ grant_type: "magic" })).toMatchObject({
      status: 400,
      body: { error: "invalid_request" },
    });
  });

  it("are needed: 401 on a read, 403 on a write", async () => {
    const read = await visitor.send("GET", "/zika/get-sequences");
    expect([read.status, read.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    expect((await visitor.send("POST", "/groups", { groupName: "x" })).status).toBe(403);
    expect((await bearing("nonsense").send("POST", "/groups", { groupName: "x" })).status).toBe(
      401,
    );
    expect((await mine.send("GET", "/admin/pipeline-statistics")).status).toBe(403);
  });
});

describe("replies", () => {
  it("are problem details, with the request's id", async () => {
    const reply = await mine.send("GET", "/unicorn/get-sequences", undefined, {
      "x-request-id": "abc",
    });
    expect(reply.headers.get("content-type")).toBe("application/problem+json");
    expect(reply.headers.get("x-request-id")).toBe("abc");
    expect(reply.body).toMatchObject({
      type: "about:blank",
      title: "Bad Request",
      status: 400,
      detail: expect.stringContaining("unicorn"),
    });
    expect((await visitor.send("GET", "/")).headers.get("x-request-id")).toMatch(/^[\da-f-]{36}$/);
  });

  it.each([
    ["GET", "/nowhere", undefined, 404],
    ["PATCH", "/groups", {}, 405],
    ["GET", "/groups/x", undefined, 400],
    ["GET", "/groups/99999999999999999999", undefined, 400],
    ["GET", "/groups/999999", undefined, 404],
    ["GET", "/groups?name=%00", undefined, 200],
    ["POST", "/groups", [], 400],
    ["POST", "/groups", { groupName: 5 }, 400],
    ["POST", "/groups", { groupName: " " }, 422],
    ["GET", "/data-use-terms/%00", undefined, 404],
    ["GET", "/zika/get-sequences?statusesFilter=LOST", undefined, 400],
    ["GET", "/zika/get-sequences?page=-1&size=5", undefined, 400],
    ["GET", "/zika/get-sequences?page=2147483647&size=1000000", undefined, 200],
    ["GET", "/zika/get-data-to-edit/LOC_000001Y/1", undefined, 422],
    ["GET", "/zika/get-submitted-metadata?accessionVersionsFilter=LOC_000001Y", undefined, 400],
    ["POST", "/zika/approve-processed-data", {}, 400],
    ["POST", "/zika/revoke", { accessions: ["\0"] }, 422],
    ["POST", "/zika/submit", "not a form", 400],
  ])("%s %s with %j is a %i", async (method, path, body, status) => {
    expect((await mine.send(method, path, body)).status).toBe(status);
  });

  it("tell a client where everything is", async () => {
    const info = await visitor.ok("GET", "/loculus-info");
    expect(info.hosts.backend).toBe("http://registry.test/api/loculus");
    expect(Object.keys(info.organisms)).toEqual([
      "ebola-zaire",
      "west-nile",
      "zika",
      "cchf",
      "lassa",
    ]);
  });
});

describe("groups", () => {
  const body = {
    groupName: "Sample Field Unit",
    institution: "Example University",
    contactEmail: "unit@example.org",
    address: {
      line1: "1 Example Road",
      line2: "",
      city: "Sampleton",
      state: "",
      postalCode: "12345",
      country: "Italy",
    },
  };

  it("are created, found, edited, and shown without contacts to visitors", async () => {
    const { groupId, ...made } = await mine.ok("POST", "/groups", body);
    expect(made).toEqual(body);
    expect(await theirs.ok("GET", "/groups?name=sample field unit")).toEqual([
      { ...body, groupId },
    ]);
    expect(await theirs.ok("GET", "/user/groups")).toEqual([]);
    expect((await theirs.send("PUT", `/groups/${groupId}`, body)).status).toBe(403);
    expect(
      (await mine.ok("PUT", `/groups/${groupId}`, { ...body, institution: "Other" })).institution,
    ).toBe("Other");
    expect(await visitor.ok("GET", `/groups/${groupId}`)).toMatchObject({
      users: null,
      group: { contactEmail: null },
    });
  });

  it("give every member the same rights, down to removing the last", async () => {
    const groupId = await mine.addGroup();
    const path = ({ user }) => `/groups/${groupId}/users/${user.username}`;
    const statuses = [];
    for (const [client, method, address] of [
      [theirs, "PUT", path(other)],
      [mine, "DELETE", path(other)],
      [mine, "PUT", `/groups/${groupId}/users/nobody`],
      [mine, "PUT", path(other)],
      [mine, "PUT", path(other)],
      [theirs, "DELETE", path(owner)],
      [theirs, "DELETE", path(other)],
    ])
      statuses.push((await client.send(method, address)).status);
    expect(statuses).toEqual([403, 204, 404, 204, 409, 204, 204]);
    expect((await mine.ok("GET", `/groups/${groupId}`)).users).toEqual([]);
  });
});
