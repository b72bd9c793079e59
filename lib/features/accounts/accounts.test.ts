import { describe, expect, test } from "vitest";
import { readSiteName } from "#core/settings/state";
import { apiClient } from "#testing/api";
import {
  addAdministrator,
  addPerson,
  basic,
  linkIn,
  mailTo,
  PASSWORD,
  uniqueName,
} from "#testing/people";
import { reconfigured, refusalOf, testSite } from "#testing/site";
import { createAccessKey, revokeAccessKey } from "./access-keys";
import { loadUser } from "./accounts";
import { grantAccount, listUsers, removeAccount, setPrivileges } from "./administration";
import { changePassword, requestReset, resetPassword } from "./password-changes";
import { completeSetup, issueSetupLink } from "./setup";
import { signIn } from "./sign-in";
import { confirmAddress, signUp } from "./sign-up";

const site = await testSite();
const mailing = reconfigured(site, { env: { smtpUrl: "smtp://127.0.0.1:1" } });
const from = () => ({ address: uniqueName("address") });
const tokenOf = (link) => new URL(link).searchParams.get("token");
const lastToken = async (email) => tokenOf(linkIn((await mailTo(site, email)).at(-1)));
const resume = ({ userId, epoch }) => loadUser(site, userId, epoch);

function details() {
  const username = uniqueName("new");
  return { username, first_name: "Sample", email: `${username}@example.org` };
}

describe("a new site", () => {
  test("gets its administrator from a link that works once", async () => {
    const replaced = tokenOf(await issueSetupLink(site));
    const token = tokenOf(await issueSetupLink(site));
    const setUp = (given) =>
      completeSetup(site, given, { ...details(), site_name: "Sample registry" }, PASSWORD);
    for (const wrong of ["", replaced]) expect((await refusalOf(setUp(wrong))).code).toBe(403);
    const results = await Promise.allSettled([setUp(token), setUp(token)]);
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect([await readSiteName(site), await issueSetupLink(site)]).toEqual([
      "Sample registry",
      undefined,
    ]);
  });

  test("cannot lose its last administrator", async () => {
    const { user_id } = await site.db.selectFrom("accounts").select("user_id").executeTakeFirst();
    const caller = { user: await loadUser(site, user_id) };
    expect((await refusalOf(setPrivileges(site, caller, caller.user.uuid, "full", []))).code).toBe(
      409,
    );
    expect((await refusalOf(removeAccount(site, caller, caller.user.uuid))).code).toBe(409);
    expect(
      (
        await apiClient(site, {
          authorization: basic(await createAccessKey(site, caller, { label: "x" })),
        }).patch(`/${caller.user.uuid}`, { status: "deleted" })
      ).status,
    ).toBe(409);
    expect((await loadUser(site, user_id)).level).toBe("admin");
  });
});

describe("signing up", () => {
  test("with a mail server, the address must be confirmed first, by a link that works once", async () => {
    const person = details();
    await signUp(mailing, from(), { ...person, level: "admin" }, PASSWORD);
    const token = await lastToken(person.email);
    expect((await refusalOf(signIn(mailing, from(), person.username, PASSWORD))).message).toContain(
      "Confirm your email",
    );
    await confirmAddress(site, token);
    expect(
      await resume(await signIn(mailing, from(), ` ${person.email.toUpperCase()}`, PASSWORD)),
    ).toMatchObject({ level: "registered", roles: [], confirmed: true });
    expect((await refusalOf(confirmAddress(site, token))).code).toBe(422);
  });

  test("without one, the account works and its link waits in the outbox", async () => {
    const person = details();
    await signUp(site, from(), person, PASSWORD);
    expect(await resume(await signIn(site, from(), person.username, PASSWORD))).toMatchObject({
      confirmed: false,
    });
    expect(await mailTo(site, person.email)).toMatchObject([{ status: "held" }]);
  });

  test("a known address is not given away, and its account is left alone", async () => {
    const { user } = await addPerson(site);
    const person = { ...details(), email: user.email };
    await signUp(site, from(), person, "another password");
    expect((await mailTo(site, user.email))[0].subject).toContain("already known");
    expect((await refusalOf(signIn(site, from(), user.email, "another password"))).code).toBe(401);
  });

  test("mistakes are named by field", async () => {
    const { user } = await addPerson(site);
    const fields = async (input, password) =>
      (await refusalOf(signUp(site, from(), input, password))).problems.map(({ path }) => path[0]);
    expect(await fields({ username: "two words", email: "x" }, "short")).toEqual([
      "first_name",
      "username",
      "email",
      "password",
    ]);
    expect(await fields({ ...details(), username: user.username.toUpperCase() }, PASSWORD)).toEqual(
      ["username"],
    );
  });
});

describe("signing in", () => {
  test("attempts are limited, even when simultaneous, without locking the owner out elsewhere", async () => {
    const { user } = await addPerson(site);
    const guesser = from();
    const refusals = await Promise.all(
      Array.from({ length: 8 }, (_, index) =>
        refusalOf(signIn(site, guesser, index % 2 ? user.email : user.username, "wrong")),
      ),
    );
    expect(refusals.map(({ code }) => code).sort()).toEqual([
      401, 401, 401, 401, 401, 429, 429, 429,
    ]);
    expect((await refusalOf(signIn(site, guesser, user.username, PASSWORD))).code).toBe(429);
    expect(await resume(await signIn(site, from(), user.username, PASSWORD))).toMatchObject({
      id: user.id,
    });
  });

  test("an unknown name gets the same answer as a wrong password", async () => {
    const { user } = await addPerson(site);
    const [unknown, wrong] = await Promise.all([
      refusalOf(signIn(site, from(), "nobody\0", PASSWORD)),
      refusalOf(signIn(site, from(), user.username, "")),
    ]);
    expect([unknown.code, unknown.message]).toEqual([wrong.code, wrong.message]);
  });
});

describe("a session", () => {
  test("ends when the password is reset, by a link that expires and works once", async () => {
    const { user } = await addPerson(site);
    const session = await signIn(site, from(), user.username, PASSWORD);
    await requestReset(site, from(), { email: user.email });
    await site.pool.query("update account_tokens set expires_at = now() - interval '1 second'");
    expect(
      (await refusalOf(resetPassword(site, from(), await lastToken(user.email), "a new password")))
        .code,
    ).toBe(422);
    await requestReset(site, from(), { email: user.email });
    const token = await lastToken(user.email);
    expect((await refusalOf(confirmAddress(site, token))).code).toBe(422);
    await resetPassword(site, from(), token, "a new password");
    expect(await resume(session)).toBeUndefined();
    expect((await refusalOf(resetPassword(site, from(), token, "a third password"))).code).toBe(
      422,
    );
    expect(await resume(await signIn(site, from(), user.username, "a new password"))).toBeDefined();
  });

  test("ends when the password is changed, which takes the current one", async () => {
    const person = await addPerson(site);
    const session = await signIn(site, from(), person.user.username, PASSWORD);
    expect(
      (await refusalOf(changePassword(site, person, "wrong", "a new password"))).problems[0].path,
    ).toEqual(["current"]);
    expect(await resume(session)).toBeDefined();
    await changePassword(site, person, PASSWORD, "a new password");
    expect(await resume(session)).toBeUndefined();
  });

  test("follows a change of rights, and ends with the account", async () => {
    const [admin, person] = [await addAdministrator(site), await addPerson(site)];
    const { uuid, username, email } = person.user;
    const session = await signIn(site, from(), username, PASSWORD);
    await setPrivileges(site, admin, uuid, "full", ["curator"]);
    expect(await resume(session)).toMatchObject({ level: "full", roles: ["curator"] });
    await removeAccount(site, admin, uuid);
    expect(await resume(session)).toBeUndefined();
    expect((await apiClient(site, person).get("/")).status).toBe(401);
    const again = { ...details(), email };
    await signUp(site, from(), again, PASSWORD);
    expect((await resume(await signIn(site, from(), email, PASSWORD))).uuid).not.toBe(uuid);
  });
});

describe("other people's accounts", () => {
  test("are for administrators alone", async () => {
    const curator = await addPerson(site, "curator", { level: "full", roles: ["curator"] });
    const { uuid } = curator.user;
    const attempts = [
      () => listUsers(site, curator, "", 0),
      () => setPrivileges(site, curator, uuid, "admin", []),
      () => removeAccount(site, curator, uuid),
      () => grantAccount(site, curator, uuid, "x"),
    ];
    for (const attempt of attempts) expect((await refusalOf(attempt)).code).toBe(403);
  });

  test("an address is not public, and only an administrator changes it", async () => {
    const [person, stranger] = [await addPerson(site), await addPerson(site)];
    const path = `/users/${person.user.uuid}/`;
    expect((await apiClient(site, stranger).get(path)).text).not.toContain(person.user.email);
    expect((await apiClient(site, stranger).get(`/users/${person.user.email}/`)).status).toBe(404);
    expect((await apiClient(site).get("/users/")).status).toBe(403);
    expect((await apiClient(site, person).patch(path, { email: "other@example.org" })).status).toBe(
      422,
    );
    const admin = apiClient(site, await addAdministrator(site));
    expect((await admin.patch(path, { email: stranger.user.email })).status).toBe(409);
    await admin.patch(path, { email: "moved@example.org" });
    expect((await loadUser(site, person.user.id)).email).toBe("moved@example.org");
  });

  test("a user record cannot sign in until it is granted an account", async () => {
    const admin = await addAdministrator(site);
    const { username, ...person } = details();
    const { uuid } = await apiClient(site, admin).create("/users/", person);
    await signUp(site, from(), { ...person, username }, PASSWORD);
    expect((await refusalOf(signIn(site, from(), person.email, PASSWORD))).code).toBe(401);
    await grantAccount(site, admin, uuid, username);
    await resetPassword(site, from(), await lastToken(person.email), PASSWORD);
    expect(await resume(await signIn(site, from(), username, PASSWORD))).toMatchObject({
      uuid,
      level: "registered",
      confirmed: true,
    });
  });
});

test("an access key stops working when its owner revokes it, and only then", async () => {
  const [person, stranger] = [await addPerson(site), await addPerson(site)];
  const credentials = await createAccessKey(site, person, { label: "Script" });
  const statusWith = async (given) =>
    (await apiClient(site, { authorization: basic(given) }).get("/")).status;
  expect((await refusalOf(revokeAccessKey(site, stranger, credentials.key))).code).toBe(404);
  expect([
    await statusWith(credentials),
    await statusWith({ ...credentials, secret: "wrong" }),
  ]).toEqual([200, 401]);
  await revokeAccessKey(site, person, credentials.key);
  expect(await statusWith(credentials)).toBe(401);
});
