// An operator may change the type of an organism's field, while entries hold values of the old one.
import { expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { joinSite } from "#testing/command";
import { addPerson } from "#testing/people";
import { loculusClient } from "#testing/sequences";
import { testSite } from "#testing/site";

const settingsWith = (type) => ({
  sequences: {
    organisms: {
      toy: { displayName: "Toy virus", metadata: [{ name: "age", type, facet: true }] },
    },
  },
});

const site = await testSite({ settings: settingsWith("string") });
const person = await addPerson(site);
const client = loculusClient(site, person);
const ages = { a: "10", b: "adult", c: "9", d: "1e999999" };
await client.submit(
  "toy",
  await client.addGroup(),
  Object.entries(ages).map(([id, age]) => ({ id, age })),
  { a: "ACGT", b: "ACGT", c: "ACGT", d: "ACGT" },
);
await runDueJobs(site);

test.each(["int", "float", "date", "boolean"])(
  "text that became %s is sorted and filtered",
  async (type) => {
    const changed = joinSite(site.pool.options.connectionString, site.env.url, settingsWith(type));
    const { get, titles } = apiClient(changed, person);
    const sorted = await titles("/toy-sequences/?sort=metadata.age");
    expect(sorted).toHaveLength(4);
    if (type === "int") expect(sorted.slice(0, 2)).toEqual(["c", "a"]);
    for (const filter of ["=9", "!=9", "=gt:2020", "=*", "=true"])
      expect((await get(`/toy-sequences/?metadata.age${filter}`)).status).toBeLessThan(500);
    await changed.pool.end();
  },
);
