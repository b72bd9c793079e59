import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { apiClient, withKey } from "#testing/api";
import { serviceReview } from "#testing/service-review";
import { testSite } from "#testing/site";

const site = await testSite();
const { people, owner, stranger, curator, submitted, approved } = await serviceReview(site);

describe("keys", () => {
  test("only the hash is stored, with the last use", async () => {
    const { path, key, holder } = await submitted();
    expect((await owner.get(`${path}@@keys`)).body.keys).toMatchObject([
      {
        label: "Initial key",
        scope: "write",
        created_by: "submitter",
        is_active: true,
        last_used_at: null,
      },
    ]);
    await holder.get(path);
    const { rows } = await site.pool.query("select * from item_keys where key_hash = $1", [
      createHash("sha256").update(key).digest("hex"),
    ]);
    expect(rows[0].last_used_at).toBeInstanceOf(Date);
    expect(
      JSON.stringify([rows, await site.db.selectFrom("mails").selectAll().execute()]),
    ).not.toContain(key);
  });

  test("a key opens its own service and nothing else", async () => {
    const [mine, other] = [await submitted(), await submitted()];
    expect((await mine.holder.get(other.path)).status).toBe(403);
    expect((await mine.holder.post("/services/", other.answers)).status).toBe(403);
    expect((await mine.holder.post(`${mine.path}@@issue-key`, { label: "Spare" })).status).toBe(
      403,
    );
  });

  test("a read key reads, and cannot write", async () => {
    const { path } = await submitted();
    const reader = apiClient(
      site,
      withKey(
        (await curator.post(`${path}@@issue-key`, { label: "Monitor", scope: "read" })).body
          .api_key,
      ),
    );
    expect((await reader.get(path)).body.submitter_first_name).toBe("Sam");
    expect((await reader.patch(path, { comments: "x" })).status).toBe(403);
    expect((await reader.post(`${path}@@comment`, { comment: "x" })).status).toBe(403);
    expect((await owner.get(`${path}@@keys`)).body.keys[1].created_by).toBe(
      people.curator.user.username,
    );
  });

  test("a revoked key stays listed, and answers exactly like an unknown one", async () => {
    const { path, holder } = await approved();
    const [{ id }] = (await owner.get(`${path}@@keys`)).body.keys;
    expect((await stranger.post(`${path}@@revoke-key`, { id })).status).toBe(403);
    await owner.post(`${path}@@revoke-key`, { id });
    const [revoked, unknown] = [
      await holder.get(path),
      await apiClient(site, withKey("x".repeat(64))).get(path),
    ];
    expect([revoked.status, revoked.text]).toEqual([403, unknown.text]);
    expect((await owner.get(`${path}@@keys`)).body.keys).toMatchObject([{ id, is_active: false }]);
  });
});
