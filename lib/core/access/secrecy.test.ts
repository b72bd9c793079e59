// Random users, items and states. What each caller may read is worked out here, apart from the
// product's own rules, and nothing else may show anywhere.
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadUser } from "#features/accounts/accounts";
import { apiClient } from "#testing/api";
import { addLab, textFile } from "#testing/biosamples";
import { addAdministrator, addCurator, addPerson } from "#testing/people";
import { testSite } from "#testing/site";
import { loadAllVersions } from "../records/versions";
import { write } from "../write/write";
import { SYSTEM } from "./caller";
import { mayRead } from "./policy";

const site = await testSite();
const labs = [await addLab(site), await addLab(site)];
const [subject, curator, administrator] = [
  await addPerson(site),
  await addCurator(site),
  await addAdministrator(site),
];

const TYPES = {
  HumanDonor: { field: "ethnicity", values: ({ human }) => ({ organism: human }) },
  Document: {
    field: "document_type",
    values: (_, secret) => ({ attachment: textFile(secret, `${secret}.txt`) }),
  },
  Biosample: {
    field: "biosample_term_name",
    values: (lab, _, pick) =>
      lab.sample({
        donor: pick("HumanDonor"),
        part_of: pick("Biosample"),
        protocol_documents: [pick("Document")],
      }),
  },
  BiosampleCharacterization: {
    field: "characterization_method",
    values: (_, secret, pick) => ({
      characterizes: pick("Biosample"),
      attachment: textFile(secret),
    }),
  },
};

const item = fc.record({
  lab: fc.nat(1),
  fate: fc.constantFrom("private", "public", "pending", "deleted", "revised"),
  target: fc.nat(),
});
const some = (most) => fc.array(item, { minLength: 1, maxLength: most });
const world = fc.record({
  items: fc.record({
    HumanDonor: some(2),
    Document: some(2),
    Biosample: some(4),
    BiosampleCharacterization: some(2),
  }),
  roles: fc.tuple(...labs.map(() => fc.constantFrom(undefined, "viewer", "collaborator"))),
});

let serial = 0;
const newSecret = () => `secret${String(++serial).padStart(5, "0")}`;

/** Each version gets a word that appears nowhere else. */
async function build(items, run) {
  const made = [];
  for (const [type, plans] of Object.entries(items)) {
    for (const { lab, fate, target } of plans) {
      const pick = (wanted) =>
        made
          .filter((other) => other.type === wanted)
          .at(target % Math.max(1, made.filter((other) => other.type === wanted).length))?.uuid;
      const save = async (change, status) => {
        const secret = newSecret();
        const values = {
          ...TYPES[type].values(labs[lab], secret, pick),
          [TYPES[type].field]: secret,
          aliases: [`x:${secret}`],
        };
        const input = { ...values, lab: labs[lab].lab, award: labs[lab].award, notes: run, status };
        const { after } = await write(site, SYSTEM, { ...change, input }, { importing: true });
        return { ...after, secret, released: status === "released" };
      };
      const versions = [await save({ type }, fate === "private" ? "in progress" : "released")];
      const itemId = versions[0].item_id;
      if (fate === "pending" || fate === "revised")
        versions.push(await save({ itemId }, fate === "revised" ? "released" : "in progress"));
      if (fate === "deleted") await write(site, SYSTEM, { itemId, action: "delete" });
      made.push({
        type,
        lab,
        itemId,
        uuid: versions[0].uuid,
        deleted: fate === "deleted",
        versions,
      });
    }
  }
  return made;
}

function* addressesFor(made, run) {
  const all = `/search/?type=Item&notes=${run}&status=released&status=in progress&status=deleted`;
  yield* [
    all,
    `${all}&frame=raw`,
    `${all}&field=donor.ethnicity&field=part_of.aliases&field=characterizations.attachment`,
    `/report.tsv?type=Biosample&notes=${run}&field=donor.ethnicity&field=protocol_documents.document_type`,
  ];
  yield* Object.keys(TYPES).map((type) => `/search/?type=${type}&notes=${run}`);
  for (const { uuid } of made) {
    yield* [
      "page",
      "raw",
      "edit",
      "links",
      "change-log",
      "revision-history",
      "download",
      "audit",
      "aggregated-items",
    ].map((view) => `/${uuid}/@@${view}`);
    yield* [`/${uuid}/@@page?version=2`, `/${uuid}/@@download?version=2`];
  }
}

const PROBES = [
  "q=",
  "donor.ethnicity=",
  "part_of.biosample_term_name=",
  "protocol_documents.document_type=",
  "characterizations.characterization_method=",
  "aliases=x:",
  "donor=x:",
  "part_of.@id=x:",
];

async function checkCaller(person, readable, made, run) {
  const client = apiClient(site, person);
  const caller = { user: person.user && (await loadUser(site, person.user.id)) };
  const versions = made.flatMap((each) =>
    each.versions.map((version) => ({ ...version, readable: readable(each, version) })),
  );
  const hidden = versions.filter((version) => !version.readable).map(({ secret }) => secret);
  const newest = made.flatMap(
    ({ uuid }) => versions.findLast((version) => version.uuid === uuid && version.readable) ?? [],
  );

  for (const { itemId, type } of made) {
    const decided = (await loadAllVersions(site, itemId)).map((version) =>
      mayRead(site.types.get(type), caller, version),
    );
    expect(decided).toEqual(
      versions.filter(({ item_id }) => item_id === itemId).map((version) => version.readable),
    );
  }
  const listed = (
    await client.get(
      `/search/?notes=${run}&status=released&status=in progress&status=deleted&frame=object`,
    )
  ).body["@graph"];
  expect(listed.map(({ uuid, version }) => `${uuid} ${version}`).sort()).toEqual(
    newest.map(({ uuid, number }) => `${uuid} ${number}`).sort(),
  );
  if (hidden.length === 0) return 0;

  for (const address of addressesFor(made, run)) {
    const { text, status } = await client.get(address);
    expect([address, status < 500, hidden.filter((secret) => text.includes(secret))]).toEqual([
      address,
      true,
      [],
    ]);
  }
  for (const probe of PROBES) {
    const queries =
      probe === "q="
        ? hidden.map((secret) => probe + secret)
        : [hidden.map((secret) => probe + secret).join("&")];
    for (const query of queries)
      expect([query, (await client.get(`/search/?${query}&limit=0`)).body.total]).toEqual([
        query,
        0,
      ]);
  }
  // Sorted by a value that is hidden, a sample stands with those that have none.
  const sorted = (await client.get(`/biosamples/?notes=${run}&sort=-donor.ethnicity`)).body[
    "@graph"
  ].map(({ donor }) => donor?.ethnicity ?? "");
  expect(sorted).toEqual(sorted.toSorted().toReversed());
  return hidden.length;
}

test("the decision on one item and the list condition agree, and nothing hidden shows", {
  timeout: 180_000,
}, async () => {
  let hiddenChecked = 0;
  await fc.assert(
    fc.asyncProperty(world, async ({ items, roles }) => {
      const run = newSecret().replace("secret", "run");
      const made = await build(items, run);
      for (const [index, { admin, lab }] of labs.entries())
        await admin.post(`/labs/${lab}/@@members`, { user: subject.user.uuid, role: roles[index] });
      const callers = [
        [{}, ({ deleted }, { released }) => !deleted && released],
        [
          subject,
          ({ deleted, lab }, { released }) => !deleted && (released || roles[lab] !== undefined),
        ],
        [curator, ({ deleted }) => !deleted],
        [administrator, () => true],
      ];
      for (const [person, readable] of callers)
        hiddenChecked += await checkCaller(person, readable, made, run);
    }),
    { seed: 20_261_220, numRuns: 8, endOnFailure: true },
  );
  expect(hiddenChecked).toBeGreaterThan(30);
});
