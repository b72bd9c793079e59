import type { Problem } from "#base/errors";
import { fold } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { allOf, anyOf, fullUsers, inState, member, not } from "#core/access/rules";
import { addGrants, refreshGrants } from "#core/records/grants";
import type { Tx } from "#core/site";
import type { Plan, Written } from "#core/types/change";
import type { Combination, TargetOf } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import type { Workflow } from "#core/types/workflow";
import { oneOf } from "#db/conditions";
import { editors, managers, mayHold, privacyGrants, READ, readers, WRITERS } from "./access/rules";
import { downloadArchive } from "./export/export-job";
import { citeDataset } from "./records/citation";
import { loadEditDays } from "./records/edits";
import { datasetShape, projectShape } from "./shapes/containers";
import { WORKSPACE } from "./shapes/names";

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

const uniqueAmongListed = (
  noun: string,
  status: string,
  texts: Record<string, string | undefined>,
): Combination[] =>
  Object.entries(texts).flatMap(([field, text]) =>
    text && status !== WORKSPACE
      ? { field, of: [fold(text)], message: `Another ${noun} has this ${field}` }
      : [],
  );

export const projectType = defineType(projectShape, {
  naming: {
    titleOf: ({ name }) => name,
    summary: "description",
    iri: "https://schema.org/ResearchProject",
  },
  access: {
    policy: {
      create: fullUsers,
      read: anyOf(listed, member()),
      edit: member("administrator"),
      insiders: member(),
      remove: allOf(listed, member("administrator")),
    },
    members: { creator: "administrator", mayHold },
  },
  lifecycle: { versioning: "live", workflow, keptWhileUsed: true },
  writing: { uniqueBy: ({ name }, status) => uniqueAmongListed("project", status, { name }) },
});

type Dataset = DraftOf<"Dataset">;

function checkDataset({ privacy, project, license, title }: Dataset): Problem[] {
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

async function checkPlace(
  _tx: Tx,
  caller: Caller,
  plans: Plan<Dataset>[],
  target: TargetOf,
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const changed = (["privacy", "project"] as const).find(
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

async function applyPrivacy(tx: Tx, written: Written<Dataset>[]): Promise<void> {
  const datasets = written.map(({ after }) => after);
  const rows = await tx.db
    .with("cleared", (db) =>
      db
        .deleteFrom("grants")
        .where("item_id", "=", oneOf(datasets.map(({ item_id }) => item_id)))
        .where("holder", "not like", "link:%"),
    )
    .selectFrom("links")
    .select(["version_id", "target_id"])
    .where("field", "=", "project")
    .where("version_id", "=", oneOf(datasets.map(({ id }) => id)))
    .execute();
  const projects = new Map(rows.map((row) => [row.version_id, row.target_id]));
  await addGrants(
    tx,
    datasets.flatMap((dataset) => privacyGrants(dataset, projects.get(dataset.id))),
  );
  await refreshGrants(tx, datasets);
}

export const datasetType = defineType(datasetShape, {
  naming: {
    titleOf: ({ name, title }) => title ?? name,
    summary: "description",
    accession: { letters: "DS" },
    iri: "https://schema.org/Dataset",
    cited: { as: "Dataset", authors: ["authors"], adjust: citeDataset },
  },
  access: {
    policy: {
      create: fullUsers,
      read: anyOf(listed, readers),
      edit: managers,
      insiders: anyOf(member(), editors),
      remove: allOf(listed, managers),
    },
    members: { creator: "administrator", managers, mayHold },
    reviewerLinks: {
      who: managers,
      grant: (tx, _caller, { item_id }, holder) =>
        addGrants(tx, [{ item_id, permission: READ, holder }]),
    },
  },
  lifecycle: { versioning: "live", workflow, keptWhileUsed: true },
  writing: {
    unasked: (_caller, version) => (version?.status === WORKSPACE ? ["privacy", "project"] : []),
    prepare: checkPlace,
    check: checkDataset,
    uniqueBy: ({ name, title }, status) => uniqueAmongListed("dataset", status, { name, title }),
    afterWrite: applyPrivacy,
  },
  reading: {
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
  },
});
