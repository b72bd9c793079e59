import { expect, test } from "vitest";
import { forgetOldUploads, stageUpload } from "#core/files/uploads";
import { countRows } from "#testing/databases";
import { addPerson, uniqueName } from "#testing/people";
import { serviceAnswers } from "#testing/services";
import { reconfigured, refusalOf, testSite } from "#testing/site";
import { checkForm, openForm, submitForm } from "./form";

const site = await testSite();
const service = site.types.get("Service");
const submission = async (changes) => ({
  type: "Service",
  token: uniqueName("token"),
  values: await serviceAnswers(site, changes),
});
const logo = (width) => ({
  type: "Service",
  field: "logo",
  fileName: "a.svg",
  body: [Buffer.from(`<svg><rect width="${width}"/></svg>`)],
});

test("sending one submission several times at once makes one record and one key", async () => {
  const given = await submission();
  const results = await Promise.all([1, 2, 3, 4].map(() => submitForm(site, {}, given)));
  expect(new Set(results.map(({ version }) => version.accession)).size).toBe(1);
  expect(results.filter(({ written }) => written?.key)).toHaveLength(1);
  expect(await countRows(site, "item_keys")).toBe(1);
});

test("other answers under a used token are stored too", async () => {
  const first = await submission();
  await submitForm(site, {}, first);
  const second = { ...(await submission()), token: first.token };
  expect((await submitForm(site, {}, second)).version.title).toBe(second.values.service_name);
});

test("someone whose sign-in has lapsed is told, and submits nothing anonymously", async () => {
  expect(
    (await refusalOf(submitForm(site, {}, { ...(await submission()), signedIn: true }))).code,
  ).toBe(401);
});

test("a check stores nothing and uses up no accession", async () => {
  const serial = async () =>
    Number((await submitForm(site, {}, await submission())).version.accession.slice(-6));
  const first = await serial();
  const items = await countRows(site, "items");
  await checkForm(site, {}, await submission());
  expect(await countRows(site, "items")).toBe(items);
  expect(await serial()).toBe(first + 1);
});

test("the edit form is for editors, and never holds a sealed value", async () => {
  const owner = await addPerson(site);
  const given = await submission();
  const { written } = await submitForm(site, owner, given);
  const setup = await openForm(site, owner, service, written.after);
  expect(setup.sealed.sort()).toEqual(["internal_contact_email", "internal_contact_name"]);
  expect(JSON.stringify(setup)).not.toContain(given.values.internal_contact_email);
  expect(
    (await refusalOf(openForm(site, await addPerson(site), service, written.after))).code,
  ).toBe(403);
  expect((await refusalOf(submitForm(site, {}, { ...given, item: setup.item }))).code).toBe(403);
});

test("an upload that no record took up is cleared away; one that was taken stays", async () => {
  const [taken, abandoned] = [
    await stageUpload(site, {}, logo(1)),
    await stageUpload(site, {}, logo(2)),
  ];
  await submitForm(site, {}, await submission({ logo: taken }));
  await site.pool.query("update uploads set created_at = now() - interval '9 days'");
  await forgetOldUploads(site);
  expect(await site.db.selectFrom("files").select("sha256").execute()).toEqual([
    { sha256: taken.sha256 },
  ]);
  expect(
    (await refusalOf(submitForm(site, {}, await submission({ logo: abandoned })))).message,
  ).toContain("expired");
});

test("an upload past the limit is refused", async () => {
  expect(
    (await refusalOf(stageUpload(reconfigured(site, { limits: { imageBytes: 10 } }), {}, logo(1))))
      .code,
  ).toBe(413);
});
