import { spawn } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { decompress } from "fzstd";
import { addPerson, PASSWORD } from "#testing/people";
import { loculusOverHttp, passedThrough, uploadOf } from "#testing/sequences";
import { expect, test } from "./fixtures";

const addPipeline = (site) => addPerson(site, "pipeline", { roles: ["preprocessing_pipeline"] });

/** Signs in as scripts do. */
async function withToken(url, { user }) {
  const grant = new URLSearchParams({
    grant_type: "password",
    client_id: "backend-client",
    username: user.username,
    password: PASSWORD,
  });
  const { access_token } = await loculusOverHttp(url).ok(
    "POST",
    "/realms/loculus/protocol/openid-connect/token",
    grant,
  );
  return loculusOverHttp(url, { authorization: `Bearer ${access_token}` });
}

const MOMENTS = ["submitted_at", "started_processing_at", "finished_processing_at", "approved_at"];

test("ten events take two entries from upload to revocation", async ({
  site,
  baseURL,
  request,
}) => {
  const person = await addPerson(site);
  const [user, pipeline] = [
    await withToken(baseURL, person),
    await withToken(baseURL, await addPipeline(site)),
  ];
  const groupId = await user.addGroup();
  const [first, second] = await user.submit(
    "toy",
    groupId,
    [
      { id: "a", country: "d1" },
      { id: "b", country: "d2" },
    ],
    { a: "ACGT", b: "TGCA" },
  );
  const { accession } = first;

  // A moment is shown as the event in which it first appeared, so one that changes later shows up.
  const firstSeen = new Map();
  let event = 0;
  async function lineOf(entry) {
    const reply = await request.get(`/toy-sequences/${entry.accession}/?version=${entry.version}`, {
      headers: { authorization: person.authorization },
    });
    const frame = await reply.json();
    const moments = MOMENTS.map((name) => {
      if (frame[name] && !firstSeen.has(frame[name])) firstSeen.set(frame[name], `e${event}`);
      return firstSeen.get(frame[name]) ?? "-";
    });
    expect(entry.submitter).toBe(person.user.username);
    const data = [
      frame.submitted_metadata?.country,
      frame.metadata?.country,
      frame.errors?.length,
      frame.warnings?.length,
    ].map((value) => value ?? "-");
    return [
      entry.accession === accession ? 1 : 2,
      entry.version,
      ...moments,
      entry.status,
      entry.isRevocation,
      ...data,
    ].join(" ");
  }
  async function expectTable(...lines) {
    event++;
    expect(
      await Promise.all((await user.entries("toy", groupId)).map(lineOf)),
      `after event ${event}`,
    ).toEqual(lines);
  }
  async function process() {
    const lines = (await pipeline.extract("toy")).map((entry) => passedThrough(entry));
    expect(
      (await pipeline.sendLines("/toy/submit-processed-data?pipelineVersion=1", lines)).status,
    ).toBe(204);
  }
  const reject = (name) =>
    user.ok("DELETE", "/toy/delete-sequence-entry-versions", {
      scope: "ALL",
      accessionVersionsFilter: [name],
    });
  const revoke = () => user.ok("POST", "/toy/revoke", { accessions: [accession] });

  // Entry, version, submitted, started, finished, approved, status, revocation, submitted and processed data, errors, warnings
  await expectTable("1 1 e1 - - - RECEIVED false d1 - - -", "2 1 e1 - - - RECEIVED false d2 - - -");
  await process();
  await expectTable(
    "1 1 e1 e2 e2 - PROCESSED false d1 d1 0 0",
    "2 1 e1 e2 e2 - PROCESSED false d2 d2 0 0",
  );
  await user.approve("toy", [first]);
  await reject(second);
  const one = "1 1 e1 e2 e2 e3 APPROVED_FOR_RELEASE false d1 d1 0 0";
  await expectTable(one);
  await user.ok(
    "POST",
    "/toy/revise",
    uploadOf([{ accession, id: "a", country: "d3" }], { a: "AAAA" }),
  );
  await expectTable(one, "1 2 e4 - - - RECEIVED false d3 - - -");
  await process();
  await expectTable(one, "1 2 e4 e5 e5 - PROCESSED false d3 d3 0 0");
  await user.approve("toy");
  const two = "1 2 e4 e5 e5 e6 APPROVED_FOR_RELEASE false d3 d3 0 0";
  await expectTable(one, two);
  const [revocation] = await revoke();
  await expectTable(one, two, "1 3 e7 - - - PROCESSED true - - - -");
  await reject(revocation);
  await expectTable(one, two);
  await revoke();
  await expectTable(one, two, "1 3 e9 - - - PROCESSED true - - - -");
  await user.approve("toy");
  await expectTable(one, two, "1 3 e9 - - e10 APPROVED_FOR_RELEASE true - - - -");
});

test("two copies of a pipeline process every entry once, though one is killed midway", async ({
  site,
  baseURL,
}) => {
  const user = loculusOverHttp(baseURL, await addPerson(site));
  const groupId = await user.addGroup();
  const ids = Array.from({ length: 60 }, (_, index) => `s${index}`);
  const names = await user.submit(
    "relay",
    groupId,
    ids.map((id, age) => ({ id, country: "Italy", age: String(age) })),
    Object.fromEntries(ids.map((id) => [id, "acgtacgt"])),
  );
  const account = await addPipeline(site);
  const said = { claimed: [], processed: [] };
  const run = (claimsBeforeDeath) => {
    const child = spawn(
      process.execPath,
      ["e2e/sample-pipeline.js", baseURL, "relay", account.user.username, PASSWORD],
      { stdio: ["ignore", "pipe", "inherit"] },
    );
    let claims = 0;
    createInterface(child.stdout).on("line", (line) => {
      const [verb, accession] = line.split(" ");
      said[verb]?.push(accession);
      if (verb === "claimed" && ++claims === claimsBeforeDeath) child.kill("SIGKILL");
    });
    return child;
  };
  const doomed = run(10);
  await expect.poll(() => said.claimed.length).toBeGreaterThan(0);
  const survivor = run();
  try {
    await expect.poll(() => said.processed.length, { timeout: 60_000 }).toBe(60);
  } finally {
    for (const child of [doomed, survivor]) child.kill();
  }
  expect(doomed.signalCode).toBe("SIGKILL");
  expect(said.claimed.length).toBeGreaterThan(60);
  expect(said.processed.toSorted()).toEqual(names.map(({ accession }) => accession));
  await user.approve("relay");
  expect((await user.released("relay", groupId)).map(({ metadata }) => metadata.age)).toEqual(
    ids.map((_, age) => age),
  );
});

test("a packed reply says so on the wire, and is packed once", async ({ site, baseURL }) => {
  const { authorization } = await addPerson(site);
  for (const route of ["get-released-data", "get-submitted-metadata"]) {
    const headers = { authorization, "accept-encoding": "gzip, zstd" };
    const address = `${baseURL}/api/loculus/zika/${route}?compression=zstd`;
    const [reply] = await once(get(address, { headers }), "response");
    expect(reply.headers["content-encoding"]).toBe("zstd");
    const text = Buffer.from(decompress(await buffer(reply))).toString();
    expect(text.split("\n").length - 1).toBe(Number(reply.headers["x-total-records"]));
  }
});
