// Invented biodiversity records, and calls that import and export them.
import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { loadUser } from "#features/accounts/accounts";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "./api";
import { formOf, zipOf } from "./models";
import { addPerson, uniqueName } from "./people";

const DWC = "http://rs.tdwg.org/dwc/terms/";

export async function addUser(site, level = "full") {
  const person = await addPerson(site, level, { level });
  return {
    ...apiClient(site, person),
    person,
    name: person.user.username,
    fresh: async () => ({ user: await loadUser(site, person.user.id) }),
  };
}

export function addDataset(client, values = {}) {
  const name = uniqueName("Survey ");
  return client.create("/datasets/", { name, title: `The ${name}`, license: "CC-BY", ...values });
}

export const workspaceOf = async (client) =>
  (await client.get("/datasets/?status=workspace")).body["@graph"][0];

export const setRole = (client, item, user, role) =>
  client.post(`${item["@id"]}@@members`, { user: user.name, role });

/** Entries of the shared lists, and valid input for each kind of record. */
export async function addLists(client) {
  const stem = uniqueName("");
  const person = await client.create("/persons/", {
    full_name: "Sam Sample",
    abbreviation: `Sample, ${stem}`,
  });
  const taxon = await client.create("/taxa/", { name: `Exemplum${stem}`, rank: "genus" });
  const biocollection = await client.create("/biocollections/", { acronym: `h${stem}` });
  const trait = await client.create("/traits/", {
    name: "Height",
    export_name: `height${stem}`,
    kind: "real",
    unit: "m",
    subjects: ["Individual"],
  });
  const people = [person.uuid];
  return {
    person,
    taxon,
    biocollection,
    trait,
    individual: (dataset, changes = {}) => ({
      dataset: dataset.uuid,
      tag: uniqueName("T"),
      date: "2020-05",
      collectors: people,
      locations: [{ latitude: 50.5, longitude: 8.25 }],
      ...changes,
    }),
    voucher: (dataset, individual, changes = {}) => ({
      dataset: dataset.uuid,
      individual: individual.uuid,
      biocollection: biocollection.uuid,
      ...changes,
    }),
    measurement: (dataset, subject, changes = {}) => ({
      dataset: dataset.uuid,
      subject: subject.uuid,
      trait: trait.uuid,
      value: 3.5,
      date: "2020",
      measurers: people,
      ...changes,
    }),
  };
}

/** Runs the job that a reply announces, and gives it as it ends. */
export async function finished(site, client, reply) {
  const { status, text, item } = await reply;
  if (status !== 202) throw new Error(text);
  await runDueJobs(site);
  return (await client.get(item["@id"])).body;
}

export const importInto = (site, client, dataset, content, fields = {}, name = "table.csv") =>
  finished(site, client, client.post(`${dataset["@id"]}@@import`, formOf(content, fields, name)));

export async function exportOf(site, client, dataset, format) {
  const job = await finished(site, client, client.post(`${dataset["@id"]}@@export`, { format }));
  return (await client.get(`${job["@id"]}@@download`)).bytes;
}

/** An archive's tables as rows by heading. Addresses of individuals and files, which differ between datasets, are left out. */
export function tablesIn(bytes) {
  const tables = Object.entries(unzipSync(bytes)).filter(([name]) => name.endsWith(".csv"));
  const tidy = (row) =>
    Object.fromEntries(
      Object.entries(row)
        .filter(([, cell]) => cell && !cell.includes("/individuals/"))
        .map(([name, cell]) => [name, cell.replace(/^media\/[\w-]+\//, "")]),
    );
  return Object.fromEntries(
    tables.map(([name, content]) => [
      name,
      parse(strFromU8(content), { columns: true, bom: true }).map(tidy),
    ]),
  );
}

/** Tables are given by row type, the core first, as lines of tab-separated text whose first column is the id. */
export function archiveOf(tables, files = {}) {
  const described = Object.entries(tables).map(([type, [heading]], place) => {
    const [tag, id] = place === 0 ? ["core", "id"] : ["extension", "coreid"];
    const fields = heading
      .split("\t")
      .map((term, index) => `<field index="${index}" term="${DWC}${term}"/>`)
      .slice(1);
    return `<${tag} rowType="${DWC}${type}" fieldsTerminatedBy="\\t" fieldsEnclosedBy="" ignoreHeaderLines="1"><files><location>${type}.txt</location></files><${id} index="0"/>${fields.join("")}</${tag}>`;
  });
  const texts = Object.fromEntries(
    Object.entries(tables).map(([type, lines]) => [`${type}.txt`, lines.join("\n")]),
  );
  return zipOf({
    "meta.xml": `<archive xmlns="http://rs.tdwg.org/dwc/text/">${described.join("")}</archive>`,
    ...texts,
    ...files,
  });
}
