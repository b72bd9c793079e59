import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { afterEach, expect, inject, onTestFinished, test, vi } from "vitest";
import { asRefusal } from "#base/errors";
import { adviceOnConnecting } from "#db/advice";
import { dump, load } from "#db/backup";
import { connect } from "#db/connection";
import { openCluster } from "#db/embedded/cluster";
import { migrate } from "#db/migrate";
import { createDatabase, query } from "#testing/databases";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { serveSelfSignedPostgres } from "#testing/loopback";
import { uniqueName } from "#testing/people";
import { withDatabase, withSite } from "./open-site";

const serverUrl = inject("serverUrl");
afterEach(() => vi.unstubAllEnvs());

function open(url, work = async () => "Opened", opener = withSite) {
  vi.stubEnv("DATABASE_URL", url);
  return opener({}, work);
}

async function databaseWith(options) {
  const name = uniqueName("test_");
  await query(serverUrl, `create database ${name} ${options}`);
  return new URL(`/${name}`, serverUrl).href;
}

const latin1 = () =>
  databaseWith("encoding 'LATIN1' locale 'C' locale_provider libc template template0");

async function addRole(url, password) {
  const username = uniqueName("role_");
  await query(serverUrl, `create role ${username} login password '${password}'`);
  return Object.assign(new URL(url), { username, password });
}

test("a new site does not begin in a LATIN1 database", async () => {
  const url = await latin1();
  await expect(open(url)).rejects.toThrow(/encoded as LATIN1.*ENCODING 'UTF8'/);
  expect(await query(url, "select from pg_tables where schemaname = 'public'")).toEqual([]);
});

test("a site that is already in one opens with a warning, and a backup moves it", async () => {
  const url = await latin1();
  const connection = connect(url, { statementSeconds: 0, onError() {} });
  await migrate(connection).finally(() => connection.pool.end());
  const said = vi.spyOn(console, "error").mockImplementation(() => {});
  const parts = await open(url, async ({ site }) => {
    const store = (value) => site.pool.query("insert into site_state values ('a', $1)", [value]);
    expect((await store("β").catch(asRefusal)).code).toBe(422);
    await store("é");
    return Readable.from(dump(site)).toArray();
  });
  expect(said.mock.calls).toEqual([[expect.stringMatching(/LATIN1.*accessio backup/)]]);
  said.mockRestore();
  const fresh = await createDatabase(serverUrl);
  const backup = Readable.from(parts.map((part) => Buffer.from(part)));
  await open(fresh, ({ site }) => load(site, backup), withDatabase);
  expect(await query(fresh, "select value from site_state where key = 'a'")).toEqual([
    { value: "é" },
  ]);
});

test.each([
  ["no rights", "select"],
  ["rights on the database alone", "grant create on database DATABASE to ROLE"],
])("a role with %s is told the statement that mends it", async (_, grant) => {
  const url = await addRole(await databaseWith(""), "secret");
  await query(
    serverUrl,
    grant.replace("DATABASE", url.pathname.slice(1)).replace("ROLE", url.username),
  );
  const { message } = await open(url.href).catch((error) => error);
  await query(serverUrl, /ALTER DATABASE .*;/.exec(message)[0]);
  expect(await open(url.href)).toBe("Opened");
});

test("a self-signed certificate under sslmode=require is explained, and the way out works", async () => {
  const front = await serveSelfSignedPostgres(await createDatabase(serverUrl));
  onTestFinished(front.close);
  await expect(open(`${front.url}?sslmode=require`)).rejects.toThrow(/psql.*sslmode=no-verify/);
  expect(await open(`${front.url}?sslmode=no-verify`)).toBe("Opened");
});

test("a password with a slash is explained in the address, and works as compose.yaml gives it", async () => {
  const url = await addRole(await databaseWith(""), "a/b#c");
  await query(serverUrl, `alter database ${url.pathname.slice(1)} owner to ${url.username}`);
  const naming = (login) => `postgres://${login}@${url.host}${url.pathname}`;
  await expect(open(naming(`${url.username}:a/b#c`))).rejects.toThrow("set PGPASSWORD");
  expect(adviceOnConnecting(naming("sam:12/b"), new Error())).toContain("PGPASSWORD");
  expect(adviceOnConnecting(`${naming("sam:b")}?user=a@b`, new Error())).toBeUndefined();

  const compose = readFileSync("compose.yaml", "utf8");
  expect(compose).toMatch(/DATABASE_URL: postgres:\/\/\w+@.*PGPASSWORD: \$\{POSTGRES_PASSWORD/s);
  vi.stubEnv("PGPASSWORD", "a/b#c");
  expect(await open(naming(url.username))).toBe("Opened");
});

test("a data folder of another major version is explained", async () => {
  const data = scratchPath();
  onTestFinished(() => removeDataFolder(data));
  writeFileSync(join((await openCluster(data)).dataPath, "PG_VERSION"), "15\n");
  vi.stubEnv("DATABASE_URL", "");
  await expect(withSite({ data }, async () => {})).rejects.toThrow(
    /made by PostgreSQL 15.*accessio backup/,
  );
});
