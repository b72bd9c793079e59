import { describe, expect, test } from "vitest";
import { decideAll } from "#features/curation/decisions";
import { readOwnSubmissions, readQueue } from "#features/curation/queue";
import { faultyFields } from "#testing/api";
import { countRows } from "#testing/databases";
import { mailTo } from "#testing/people";
import { serviceReview } from "#testing/service-review";
import { serviceAnswers } from "#testing/services";
import { refusalOf, testSite } from "#testing/site";

const OFFICE = "office@example.org";
const site = await testSite({ settings: { officeEmails: [OFFICE] } });
const { people, visitor, owner, stranger, curator, admin, submitted, approved, changeLog } =
  await serviceReview(site);

describe("decisions", () => {
  test("a service is private until it is approved", async () => {
    const { path, holder } = await submitted();
    const statuses = () =>
      Promise.all(
        [visitor, stranger, owner, holder, curator].map(
          async (client) => (await client.get(path)).status,
        ),
      );
    expect(await statuses()).toEqual([403, 403, 200, 200, 200]);
    expect((await curator.post(`${path}@@start-review`)).item.status).toBe("under_review");
    expect((await curator.post(`${path}@@approve`)).item.status).toBe("approved");
    expect(await statuses()).toEqual([200, 200, 200, 200, 200]);
  });

  test("the wrong caller gets 403, the wrong state 409, and neither leaves an event", async () => {
    const { path, holder } = await submitted();
    const events = await countRows(site, "events");
    for (const client of [visitor, stranger, owner, holder]) {
      expect((await client.post(`${path}@@approve`)).status).toBe(403);
      expect((await client.patch(path, { status: "APPROVED" })).status).toBe(403);
    }
    expect(
      (await owner.post("/services/", await serviceAnswers(site, { status: "approved" }))).status,
    ).toBe(403);
    expect((await curator.post(`${path}@@deprecate`)).body).toMatchObject({
      code: 409,
      description: "This service is submitted, so it cannot be deprecated.",
    });
    expect((await curator.post(`${path}@@levitate`)).status).toBe(404);
    expect((await stranger.patch(path, { host_institute: "Mine" })).status).toBe(403);
    expect(await countRows(site, "events")).toBe(events);
  });

  test("the public cannot change a public service, even by sending its own status", async () => {
    const { path } = await approved();
    for (const body of [
      {},
      { status: "approved" },
      { status: "draft" },
      { status: "deleted" },
      { comments: "x" },
    ]) {
      expect((await stranger.patch(path, body)).status).toBe(403);
    }
  });

  test("a rejection needs a reason, and can be followed by a correction", async () => {
    const { path, holder } = await submitted();
    expect(faultyFields(await curator.post(`${path}@@reject`, { reason: " " }))).toEqual([
      "reason",
    ]);
    await curator.post(`${path}@@reject`, { reason: "Name the host." });
    expect((await holder.patch(path, { host_institute: "Named" })).item.status).toBe("rejected");
    expect((await holder.post(`${path}@@submit`)).item).toMatchObject({
      status: "submitted",
      version: 1,
    });
    expect((await changeLog(path)).map(({ action, note }) => [action, note])).toEqual([
      ["submit", null],
      ["edit", null],
      ["reject", "Name the host."],
      ["create", null],
    ]);
  });

  test("a decision applies only to what the curator saw", async () => {
    const { path } = await submitted();
    const seen = async () => ({ "if-match": (await curator.get(path)).headers.get("etag") });
    const stale = await seen();
    await owner.patch(path, { host_institute: "Slipped in" });
    expect((await curator.post(`${path}@@approve`, {}, stale)).status).toBe(412);
    expect((await visitor.get(path)).status).toBe(403);
    expect((await curator.post(`${path}@@approve`, {}, await seen())).status).toBe(200);
  });

  test("of two simultaneous decisions, one wins", async () => {
    const { path } = await submitted();
    const replies = await Promise.all([
      curator.post(`${path}@@approve`),
      admin.post(`${path}@@reject`, { reason: "No." }),
    ]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
  });

  test("the page frame offers each caller what they can do", async () => {
    const { path } = await submitted();
    const actions = async (client) => (await client.get(path)).body.actions.map(({ name }) => name);
    expect(await actions(owner)).toEqual(["edit", "edit-json"]);
    expect(await actions(curator)).toEqual([
      "edit",
      "edit-json",
      "approve",
      "start-review",
      "reject",
    ]);
  });
});

describe("after release", () => {
  test("an edit is reviewed while the public keeps the approved version", async () => {
    const { path, holder, answers } = await approved();
    expect((await holder.patch(path, { service_name: "Unreviewed name" })).item).toMatchObject({
      status: "submitted",
      version: 2,
    });
    expect((await visitor.get(path)).body).toMatchObject({
      service_name: answers.service_name,
      status: "approved",
      version: 1,
    });
    expect((await visitor.get(`${path}?version=2`)).status).toBe(403);
    expect(await visitor.titles("/search/?q=unreviewed")).toEqual([]);
    expect(await visitor.titles(`/search/?q=${answers.service_name}`)).toEqual([
      answers.service_name,
    ]);
    await curator.post(`${path}@@reject`, { reason: "Not yet." });
    expect((await visitor.get(path)).body.version).toBe(1);
    await holder.post(`${path}@@submit`);
    await curator.post(`${path}@@approve`);
    expect((await visitor.get(path)).body).toMatchObject({
      service_name: "Unreviewed name",
      version: 2,
    });
    expect((await visitor.get(`${path}?version=1`)).body.service_name).toBe(answers.service_name);
  });

  test("saving the same values is no change, no event and no mail", async () => {
    const { path, holder, answers } = await approved();
    const before = [await countRows(site, "events"), await countRows(site, "mails")];
    expect((await holder.patch(path, answers)).item).toMatchObject({
      status: "approved",
      version: 1,
    });
    expect(
      (await holder.put(path, (await holder.get(`${path}?frame=edit`)).body)).item,
    ).toMatchObject({ status: "approved", version: 1 });
    expect([await countRows(site, "events"), await countRows(site, "mails")]).toEqual(before);
  });

  test("a curator's edit is released at once, as a new version", async () => {
    const { path } = await approved();
    await curator.patch(path, { host_institute: "Corrected" });
    expect((await visitor.get(path)).body).toMatchObject({
      host_institute: "Corrected",
      status: "approved",
      version: 2,
    });
  });

  test("repeating the PUT of an edit frame changes nothing more", async () => {
    const { path, holder } = await approved();
    const frame = { ...(await holder.get(`${path}@@edit`)).body, host_institute: "Moved" };
    for (const _ of [1, 2])
      expect((await holder.put(path, frame)).item).toMatchObject({
        status: "submitted",
        version: 2,
      });
    expect((await holder.patch(path, { status: "approved" })).status).toBe(403);
  });

  test("a deprecated service leaves the catalogue but keeps its page, whatever is pending", async () => {
    const { path, holder, answers } = await approved();
    await holder.patch(path, { host_institute: "Pending" });
    await holder.post(`${path}@@deprecate`);
    expect((await visitor.get(path)).body).toMatchObject({ status: "deprecated", version: 1 });
    expect(await visitor.titles(`/services/?q=${answers.service_name}`)).toEqual([]);
    expect(
      await visitor.titles(`/services/?q=${answers.service_name}&status=deprecated`),
    ).toHaveLength(1);
    await curator.post(`${path}@@approve`);
    expect((await visitor.get(path)).body).toMatchObject({ status: "deprecated", version: 2 });
    expect((await holder.post(`${path}@@reinstate`)).status).toBe(403);
    await curator.post(`${path}@@reinstate`);
    expect((await visitor.get(path)).body.status).toBe("approved");
  });

  test("the change log names who changed what", async () => {
    const { path, holder } = await submitted();
    await owner.patch(path, { year_established: 2001 });
    await holder.patch(path, { year_established: 2002 });
    await curator.patch(path, { year_established: 2003 });
    const log = await changeLog(path);
    expect(log.map(({ changed_by }) => changed_by)).toEqual([
      `admin:${people.curator.user.username}`,
      "api:Initial key",
      "submitter",
      "submitter",
    ]);
    expect(log[1].changes).toEqual([
      { field: "year_established", label: "Year established", old: 2001, new: 2002 },
    ]);
    await curator.post(`${path}@@approve`);
    expect((await stranger.get(`${path}@@change-log`)).status).toBe(403);
  });

  test("the internal contact is in no reply to anyone, and cannot be searched for", async () => {
    const { path, holder, answers } = await approved();
    const replies = [
      await holder.patch(path, { internal_contact_email: "second-inner@example.org" }),
    ];
    const addresses = ["raw", "object", "edit", "embedded", "page"].flatMap((frame) => [
      `${path}?frame=${frame}`,
      `${path}?frame=${frame}&version=1`,
    ]);
    for (const client of [visitor, owner, holder, curator, admin]) {
      for (const address of [
        ...addresses,
        `${path}@@change-log`,
        "/services/",
        "/services/?frame=raw",
      ])
        replies.push(await client.get(address));
    }
    expect(replies.map(({ text }) => text).join()).not.toMatch(
      /second-inner|Inner Contact|inner[0-9a-f]{8}@/,
    );
    expect((await changeLog(path))[0].changes).toMatchObject([
      { field: "internal_contact_email", sealed: true },
    ]);
    for (const query of [
      `internal_contact_email=${answers.internal_contact_email}`,
      "sort=internal_contact_email",
      "field=internal_contact_email",
    ]) {
      expect((await admin.get(`/services/?${query}`)).status).toBe(400);
    }
    expect(await admin.titles("/services/?q=second-inner")).toEqual([]);
  });

  test("what is only for insiders does not reach the public by filter, sort or text", async () => {
    const { path, item } = await approved({ comments: "Zanzibar" });
    expect(
      Object.keys((await visitor.get(path)).body).filter((name) =>
        /^(submitter|submitted_by|kpi|comments)/.test(name),
      ),
    ).toEqual([]);
    for (const query of ["comments=Zanzibar", "q=zanzibar", "comments=*"]) {
      expect(await visitor.titles(`/services/?${query}`)).toEqual([]);
      expect(await owner.titles(`/services/?${query}`)).toEqual([item.title]);
    }
    expect(await visitor.titles(`/services/?q=${people.owner.user.username}`)).toEqual([]);
    expect(await visitor.titles("/services/?sort=comments")).toEqual(
      await visitor.titles("/services/?sort=-comments"),
    );
  });
});

describe("mail and comments", () => {
  test("submitter and office hear of each step", async () => {
    const { path, answers, item, holder } = await submitted();
    await curator.post(`${path}@@reject`, { reason: "Say more." });
    await holder.patch(path, { year_established: 2011 });
    await curator.post(`${path}@@comment`, { comment: "Better." });
    await holder.post(`${path}@@comment`, { comment: "Thanks." });
    const about = async (address) =>
      (await mailTo(site, address)).filter(({ subject }) => subject.includes(item.accession));
    const kinds = (mails) => mails.map(({ subject }) => /\] (.*?):/.exec(subject)[1]);
    const [submitter, office] = [await about(answers.internal_contact_email), await about(OFFICE)];
    expect(kinds(submitter)).toEqual(["Submitted", "Rejected", "Edited", "Commented on"]);
    expect(kinds(office)).toEqual(kinds(submitter));
    expect(kinds(await about(people.owner.user.email))).toEqual(kinds(submitter));
    expect(submitter[1].body).toContain("> Say more.");
    expect(submitter[2].body).toContain("Year established\n  was: 2020\n  now: 2011");
    expect([submitter[3].body, office[3].body]).toEqual([
      expect.stringContaining("> Better."),
      expect.stringContaining("> Thanks."),
    ]);
    expect(office[0].body).toContain(answers.internal_contact_email);
  });

  test("strangers cannot comment, and an empty comment is refused", async () => {
    const { path } = await approved();
    expect((await stranger.post(`${path}@@comment`, { comment: "Hello" })).status).toBe(403);
    expect(faultyFields(await owner.post(`${path}@@comment`, {}))).toEqual(["comment"]);
  });
});

describe("the queue", () => {
  const queue = (caller, query) => readQueue(site, caller, new URLSearchParams(query));

  test("is for curators, oldest first, and marks updates", async () => {
    const updated = await approved({ service_name: "Queued B" });
    await submitted({ service_name: "Queued A" });
    await approved({ service_name: "Queued C" });
    await owner.patch(updated.path, { year_established: 2003 });
    expect(
      (await queue(people.curator, "q=queued")).rows.map(({ title, isUpdate }) => [
        title,
        isUpdate,
      ]),
    ).toEqual([
      ["Queued A", false],
      ["Queued B", true],
    ]);
    expect((await queue(people.curator, "q=queued&sort=-display_title&from=1")).rows).toMatchObject(
      [{ title: "Queued A" }],
    );
    expect((await queue(people.curator, "q=queued&status=approved")).rows).toMatchObject([
      { title: "Queued C" },
    ]);
    expect((await refusalOf(queue(people.owner, ""))).code).toBe(403);
    const own = async (person) =>
      (await readOwnSubmissions(site, person, new URLSearchParams("q=queued"))).total;
    expect([await own(people.owner), await own(people.curator)]).toEqual([3, 0]);
  });

  test("a bulk decision reports the records that changed meanwhile, and decides the rest", async () => {
    const [, changed] = [
      await submitted({ service_name: "Bulk one" }),
      await submitted({ service_name: "Bulk two" }),
    ];
    const { rows } = await queue(people.curator, "q=bulk");
    await owner.patch(changed.path, { year_established: 2004 });
    expect((await decideAll(site, people.owner, rows, "approve")).done).toBe(0);
    expect(await decideAll(site, people.curator, rows, "approve")).toMatchObject({
      done: 1,
      refused: [{ uuid: changed.item.uuid, message: expect.stringContaining("has changed") }],
    });
    expect(await visitor.titles("/services/?q=bulk")).toEqual(["Bulk one"]);
  });
});
