import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { attribute, childElements, parseXml, textOf } from "#formats/xml";
import { apiClient } from "#testing/api";
import {
  addDataset,
  addLists,
  addUser,
  exportOf,
  finished,
  importInto,
  tablesIn,
} from "#testing/datasets";
import { PICTURE } from "#testing/images";
import { formOf } from "#testing/models";
import { testSite } from "#testing/site";

const site = await testSite();
const user = await addUser(site);
const lists = await addLists(user);
const paper = await user.create("/publications/", { title: "A paper to cite", year: 2020 });

/** One of everything, entered by hand. */
async function furnished(values = {}) {
  const dataset = await addDataset(user, {
    authors: [lists.person.uuid],
    policy: "Ask <first> & wait.",
    references: [{ publication: paper.uuid, mandatory: true }],
    ...values,
  });
  const plot = await user.create("/locations/", {
    name: "Hidden plot",
    kind: "plot",
    size_x: 20,
    dataset: dataset.uuid,
  });
  const identified = {
    taxon: lists.taxon.uuid,
    identified_by: [lists.person.uuid],
    identified_on: "2021",
    qualifier: "aff.",
  };
  const locations = [
    { location: plot.uuid, x: 1.5, y: 2 },
    { latitude: -3, longitude: -60, date: "2021" },
  ];
  const tree = await user.create(
    "/individuals/",
    lists.individual(dataset, {
      ...identified,
      locations,
      notes: '=SUM(A1), "quoted"\nsecond line',
    }),
  );
  await user.create("/individuals/", lists.individual(dataset));
  await user.create(
    "/vouchers/",
    lists.voucher(dataset, tree, { catalog_number: "1", type_status: "holotype" }),
  );
  const duplicate = await user.create(
    "/vouchers/",
    lists.voucher(dataset, tree, { catalog_number: "2", notes: "A duplicate" }),
  );
  const trait = await user.create("/traits/", {
    name: "Shade",
    export_name: `shade ${dataset.accession}`,
    kind: "ordinal",
    categories: ["low", "high"],
    subjects: ["Voucher", "Location", "Taxon"],
  });
  await user.create("/measurements/", lists.measurement(dataset, tree, { value: -2 }));
  for (const subject of [duplicate, plot, lists.taxon])
    await user.create(
      "/measurements/",
      lists.measurement(dataset, subject, { trait: trait.uuid, value: "high" }),
    );
  await user.create(
    "/media/",
    formOf(PICTURE, { dataset: dataset.uuid, subject: tree.uuid, license: "CC0" }, "leaf.png"),
  );
  return { dataset, tree };
}

const { dataset } = await furnished();
const countsOf = async (client, item) => (await client.get(`${item["@id"]}@@summary`)).body.counts;

test("the archive is valid Darwin Core, with its licence and citation", async () => {
  const files = unzipSync(await exportOf(site, user, dataset));
  const meta = parseXml(strFromU8(files["meta.xml"]));
  expect([meta.uri, attribute(meta, "metadata")]).toEqual([
    "http://rs.tdwg.org/dwc/text/",
    "eml.xml",
  ]);
  const [core, ...extensions] = childElements(meta).map((table) => {
    const [heading, ...rows] = parse(strFromU8(files[textOf(childElements(table, "files")[0])]));
    expect(
      Math.max(...childElements(table, "field").map((field) => Number(attribute(field, "index")))),
    ).toBe(heading.length - 1);
    return {
      kind: `${table.local} ${attribute(table, "rowType").split("/").at(-1)}`,
      ids: rows.map(([id]) => id),
    };
  });
  expect([core, ...extensions].map(({ kind }) => kind)).toEqual([
    "core Occurrence",
    "extension MeasurementOrFact",
    "extension Multimedia",
  ]);
  expect(new Set(core.ids).size).toBe(3);
  expect(core.ids).toEqual(expect.arrayContaining(extensions.flatMap(({ ids }) => ids)));
  const [described] = childElements(parseXml(strFromU8(files["eml.xml"])), "dataset");
  expect(
    childElements(described)
      .map(({ local }) => local)
      .slice(1),
  ).toEqual(["title", "creator", "pubDate", "abstract", "intellectualRights", "contact"]);
  expect(strFromU8(files["eml.xml"])).toContain(
    '<ulink url="https://creativecommons.org/licenses/by/4.0/">',
  );
  expect(strFromU8(files["README.txt"])).toMatch(
    /How to cite it.*Sam Sample.*@misc.*You must also cite.*A paper to cite.*CC BY 4.0.*Ask <first>/s,
  );
});

test("a formula stays text in a spreadsheet, and a negative number stays a number", async () => {
  const tables = tablesIn(await exportOf(site, user, dataset, "csv"));
  expect([
    tables["occurrences.csv"][0].occurrenceRemarks.slice(0, 5),
    tables["measurements.csv"][0].measurementValue,
  ]).toEqual(["'=SUM", "-2"]);
});

test.each(["dwca", "csv"])(
  "the %s export imports as the same records, and adds nothing to its own dataset",
  async (format) => {
    const [bytes, copy] = [await exportOf(site, user, dataset, format), await addDataset(user)];
    expect((await importInto(site, user, copy, bytes)).problems).toEqual([]);
    const comparable = (archive) =>
      JSON.stringify(tablesIn(archive)).replace(/urn:uuid:[\w-]+/g, "");
    expect(comparable(await exportOf(site, user, copy, format))).toBe(comparable(bytes));
    const before = await countsOf(user, dataset);
    expect(await countsOf(user, copy)).toEqual(before);
    expect((await importInto(site, user, dataset, bytes)).status).toBe("success");
    expect(await countsOf(user, dataset)).toEqual(before);
  },
);

test("a release never changes, and holds nothing that only its maker may see", async () => {
  const [open, elsewhere] = [
    await addDataset(user, { privacy: "public" }),
    await addDataset(user, { privacy: "public" }),
  ];
  const subject = await user.create(
    "/individuals/",
    lists.individual(elsewhere, { tag: "Since restricted" }),
  );
  const measurement = await user.create("/measurements/", lists.measurement(open, subject));
  await user.patch(elsewhere["@id"], { privacy: "authorized" });
  expect(JSON.stringify(tablesIn(await exportOf(site, user, open)))).toContain("Since restricted");
  const freeze = () => finished(site, user, user.post(`${open["@id"]}@@release`, {}));
  const download = async (number) => {
    const [release] = (
      await apiClient(site).get(`/dataset-releases/?dataset=${open.uuid}&number=${number}`)
    ).body["@graph"];
    expect((await user.patch(release["@id"], { name: "Other" })).status).toBe(403);
    return (await apiClient(site).get(`${release["@id"]}@@download`)).bytes;
  };
  expect((await freeze()).log[1]).toContain("It leaves out 1 record");
  const first = await download(1);
  expect(JSON.stringify(tablesIn(first))).not.toContain("Since restricted");
  await user.patch(measurement["@id"], { value: 99 });
  await user.patch(elsewhere["@id"], { privacy: "public" });
  await freeze();
  expect(await download(1)).toEqual(first);
  expect(tablesIn(await download(2))["measurements.csv"]).toMatchObject([
    { measurementValue: "99" },
  ]);
});
