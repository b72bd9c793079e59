// The records are made through the API, and then put back as the migration finds them.
import { sql } from "kysely";
import { expect, test } from "vitest";
import { settleCustody } from "#catalogues/datasets/access/custody";
import { inTransaction } from "#core/site";
import { apiClient } from "#testing/api";
import { addDataset, addLists, addUser, finished, setRole } from "#testing/datasets";
import { testSite } from "#testing/site";
import { subjects } from "./0012-subjects";

const site = await testSite();
const [owner, stranger, keeper, admin] = [
  await addUser(site),
  await addUser(site),
  await addUser(site),
  await addUser(site, "admin"),
];
const lists = await addLists(owner);

const migrateAfresh = () =>
  inTransaction(site, async (tx) => {
    await sql`
      delete from grants where permission = 'unbidden' or item_id in (select id from items where type = 'DatasetRelease');
      alter table versions drop subject_id`.execute(tx.db);
    const { rows } = await sql`select id from items where type = 'Individual'`.execute(tx.db);
    await settleCustody(
      tx,
      rows.map(({ id }) => id),
    );
    await sql.raw(subjects).execute(tx.db);
  });

test("stored records come under the rules of reading and of custody, and releases keep their readers", async () => {
  const [home, second, theirs] = [
    await addDataset(owner, { privacy: "public" }),
    await addDataset(owner, { privacy: "public" }),
    await addDataset(stranger, { privacy: "public" }),
  ];
  const [seized, deposited] = [
    await owner.create("/individuals/", lists.individual(home)),
    await owner.create("/individuals/", lists.individual(home)),
  ];
  const voucher = await stranger.create("/vouchers/", lists.voucher(theirs, seized));
  await owner.create("/vouchers/", lists.voucher(second, deposited));
  await admin.patch(lists.biocollection["@id"], { managed: true });
  await setRole(admin, lists.biocollection, keeper, "collaborator");
  await owner.patch(home["@id"], { privacy: "authorized" });
  for (const dataset of [home, second])
    await finished(site, owner, owner.post(`${dataset["@id"]}@@release`));

  await migrateAfresh();

  const visitor = apiClient(site);
  const editing = (client) =>
    Promise.all(
      [seized, deposited].map(
        async (one) => (await client.patch(one["@id"], { notes: client.name })).status,
      ),
    );
  expect((await visitor.get(voucher["@id"])).status).toBe(403);
  expect([await editing(owner), await editing(keeper)]).toEqual([
    [200, 403],
    [403, 200],
  ]);
  await owner.patch(home["@id"], { privacy: "public" });
  expect(await visitor.titles("/dataset-releases/")).toEqual([`${second.title}, release 1`]);
});
