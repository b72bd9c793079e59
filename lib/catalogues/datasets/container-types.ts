import { sql } from "kysely";
import type { Problem } from "#base/errors";
import { asText, type Properties } from "#base/json";
import { fold } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { allOf, anyOf, fullUsers, inState, member, not } from "#core/access/rules";
import { addGrants, refreshGrants } from "#core/records/grants";
import type { Tx } from "#core/site";
import type { Plan, Written } from "#core/types/change";
import type { Combination, Declaration, TargetOf } from "#core/types/item-type";
import type { Workflow } from "#core/types/workflow";
import { citeDataset } from "./citation";
import { loadEditDays } from "./edits";
import { downloadArchive } from "./export/export-job";
import { WORKSPACE } from "./names";
import { editors, managers, mayHold, privacyGrants, READ, readers, WRITERS } from "./rules";
import { datasetShape, projectShape } from "./shapes/containers";

const workflow: Workflow = {
  initial: "current",
  states: {
    current: { label: "Current", notice: "Fill it and share it from its page." },
    [WORKSPACE]: {
      label: "Workspace",
      tone: "muted",
      unlisted: "to others",
      notice:
        "It is private and unlisted. Fill it, then move the records to a dataset that you share.",
    },
  },
  transitions: [],
};

const listed = not(inState(WORKSPACE));

const uniqueAmongListed =
  (noun: string, fields: string[]) =>
  (values: Properties, status: string): Combination[] =>
    fields
      .filter((field) => values[field] && status !== WORKSPACE)
      .map((field) => ({
        field,
        of: [fold(asText(values[field]))],
        message: `Another ${noun} has this ${field}`,
      }));

export const projectType: Declaration = {
  ...projectShape,
  versioning: "live",
  iri: "https://schema.org/ResearchProject",
  titleOf: ({ name }) => asText(name),
  summary: "description",
  policy: {
    create: fullUsers,
    read: anyOf(listed, member()),
    edit: member("administrator"),
    insiders: member(),
    remove: allOf(listed, member("administrator")),
  },
  workflow,
  members: { creator: "administrator", mayHold },
  keptWhileUsed: true,
  uniqueBy: uniqueAmongListed("project", ["name"]),
};

function checkDataset({ privacy, project, license, title }: Properties): Problem[] {
  const open = privacy === "public" || privacy === "registered";
  return [
    ...(privacy === "project" && !project
      ? [{ path: ["project"], message: "Choose the project whose users may read it" }]
      : []),
    ...(open && !license
      ? [{ path: ["license"], message: "Choose a licence, as the dataset is open" }]
      : []),
    ...(open && !title
      ? [{ path: ["title"], message: "Enter a title, as the dataset is open" }]
      : []),
  ];
}

async function checkPlace(_tx: Tx, caller: Caller, plans: Plan[], target: TargetOf): Promise<void> {
  for (const { before, after, problems } of plans) {
    const changed = ["privacy", "project"].find(
      (name) => after.properties[name] !== before?.properties[name],
    );
    const project =
      after.properties.project !== before?.properties.project && target(after.properties.project);
    if (before?.status === WORKSPACE && changed)
      problems.push({
        path: [changed],
        message:
          "A workspace stays private. Move its records to another dataset to share them widely",
      });
    else if (
      project &&
      !isAdministrator(caller) &&
      (project.status === WORKSPACE || !passes(member(...WRITERS), caller, project))
    )
      problems.push({
        path: ["project"],
        message:
          "Choose a project of which you are an administrator or a collaborator, other than a workspace",
      });
  }
}

async function applyPrivacy(tx: Tx, written: Written[]): Promise<void> {
  const datasets = written.map(({ after }) => after);
  const { rows } = await sql<{ version_id: number; target_id: number }>`
    with cleared as (delete from grants where item_id = any(${datasets.map(({ item_id }) => item_id)}) and holder not like 'link:%')
    select version_id, target_id from links where field = 'project' and version_id = any(${datasets.map(({ id }) => id)})`.execute(
    tx.db,
  );
  const projects = new Map(rows.map((row) => [row.version_id, row.target_id]));
  await addGrants(
    tx,
    datasets.flatMap((dataset) => privacyGrants(dataset, projects.get(dataset.id))),
  );
  await refreshGrants(tx, datasets);
}

export const datasetType: Declaration = {
  ...datasetShape,
  versioning: "live",
  accessionLetters: "DS",
  cited: { as: "Dataset", authors: ["authors"], adjust: citeDataset },
  iri: "https://schema.org/Dataset",
  titleOf: ({ name, title }) => asText(title ?? name),
  summary: "description",
  policy: {
    create: fullUsers,
    read: anyOf(listed, readers),
    edit: managers,
    insiders: anyOf(member(), editors),
    remove: allOf(listed, managers),
  },
  workflow,
  members: { creator: "administrator", managers, mayHold },
  reviewerLinks: {
    who: managers,
    grant: (tx, _caller, { item_id }, holder) =>
      addGrants(tx, [{ item_id, permission: READ, holder }]),
  },
  keptWhileUsed: true,
  uniqueBy: uniqueAmongListed("dataset", ["name", "title"]),
  download: downloadArchive,
  views: {
    read: { summary: "Its counts, traits, places and citation" },
    write: {
      import: "Import a table, a Darwin Core Archive or BibTeX: multipart, with file",
      preview: "Read the start of a file, and propose how to import it",
      export: "Start a job that exports it, with format dwca or csv",
      release: "Start a job that freezes a numbered release",
      "move-records": "Move records, or all of them, to another dataset",
      "delete-records": "Delete records, or all of them",
    },
  },
  calculated: {
    dataset_version: {
      label: "Version",
      kind: "date",
      iri: "https://schema.org/version",
      load: loadEditDays,
    },
  },
  embedded: ["authors", "project", "references.publication"],
  facets: { privacy: "Privacy", license: "Licence", project: "Project", tags: "Tag" },
  columns: { privacy: "Privacy", license: "Licence", authors: "Authors" },
  highlights: ["privacy", "license", "tags"],
  unasked: (_caller, version) => (version?.status === WORKSPACE ? ["privacy", "project"] : []),
  check: checkDataset,
  prepare: checkPlace,
  afterWrite: applyPrivacy,
};
