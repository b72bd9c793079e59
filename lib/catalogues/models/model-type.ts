import type { Caller } from "#core/access/caller";
import { grantee, holders } from "#core/access/grants";
import { anyOf, anyone } from "#core/access/rules";
import { addGrants, refreshGrants } from "#core/records/grants";
import type { Tx } from "#core/site";
import { opensVersion, type Written } from "#core/types/change";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import type { News } from "#features/news/notify";
import { quote, sendNews } from "#features/news/notify";
import { fileHashOf } from "./model-file";
import { modelShape } from "./model-shape";
import { prepareModels } from "./prepare";
import {
  DELETE,
  handBack,
  handToCurators,
  modelOwner,
  ownerOf,
  reader,
  uploadGrants,
  writer,
} from "./rights";
import { grantToReviewer } from "./sharing";
import { BEGIN_CURATION, REJECT, UNPUBLISHED } from "./states";
import { modelWorkflow } from "./workflow";

const insiders = anyOf(modelOwner, writer);

async function changeRights(tx: Tx, caller: Caller, written: Written): Promise<void> {
  const { before, after, transition } = written;
  if (opensVersion(written)) await addGrants(tx, uploadGrants(after, caller));
  await refreshGrants(tx, [after]);
  // An administrator's import may set a state outright.
  const wasOpen = (before?.status ?? UNPUBLISHED) === UNPUBLISHED;
  if (transition?.name === BEGIN_CURATION || (wasOpen && after.status !== UNPUBLISHED))
    await handToCurators(tx, after);
  else if (transition?.name === REJECT || (!wasOpen && after.status === UNPUBLISHED))
    await handBack(tx, after);
  await refreshGrants(tx, [after]);
}

/** The owner hears of what others upload, and someone without an account gets a receipt. */
function newsOf(written: Written<DraftOf<"Model">>, { user }: Caller): News[] {
  const { before, after } = written;
  if (!opensVersion(written) || after.status !== UNPUBLISHED) return [];
  if (user && ownerOf(after) === holders.user(user.id)) return [];
  if (!before) {
    const paragraphs = ["It came without an account, so the curators have taken charge of it."];
    return [
      {
        version: after,
        done: "submitted",
        audiences: ["submitter", "curators"],
        paragraphs,
      },
    ];
  }
  const paragraphs = [
    `${user?.name ?? "An administrator"} wrote:\n${quote(after.properties.comment ?? "")}`,
  ];
  return ownerOf(after) === holders.curators
    ? []
    : [{ version: after, done: "revised", audiences: ["submitter"], paragraphs }];
}

export const modelType = defineType(modelShape, {
  naming: {
    accession: { letters: "MD" },
    cited: { as: "Model", authors: ["publications.authors", "submitted_by"] },
    iri: "https://schema.org/SoftwareSourceCode",
    titleOf: ({ name }) => name,
    summary: "description",
  },
  access: {
    policy: {
      create: anyone,
      read: reader,
      edit: writer,
      insiders,
      comment: insiders,
      remove: grantee(DELETE),
    },
    reviewerLinks: { who: modelOwner, grant: grantToReviewer },
  },
  lifecycle: { versioning: "every-upload", workflow: modelWorkflow },
  writing: {
    defaults: async (_site, { user }) =>
      user ? { submitter_name: user.name, submitter_email: user.email } : {},
    unasked: ({ user }, version) => [
      ...(user || version ? (["submitter_name", "submitter_email"] as const) : []),
      ...(version ? (["file", "comment"] as const) : []),
    ],
    prepare: prepareModels,
    async afterWrite(tx, written, caller) {
      for (const one of written) await changeRights(tx, caller, one);
      await sendNews(
        tx,
        caller,
        written.flatMap((one) => newsOf(one, caller)),
      );
    },
  },
  reading: {
    embedded: ["publications", "submitted_by", "uploaded_by"],
    facets: { format: "Format", annotations: "Annotation" },
    columns: { format: "Format", species_count: "Species", reaction_count: "Reactions" },
    highlights: ["format"],
    views: {
      read: {
        contents: "Its elements, annotations and warnings",
        revisions: "The revisions that you may read",
        compare: "The differences from the revision in ?with=, by meaning and by text",
        sharing: "Who can do what",
        archive: "The revision as a COMBINE archive",
        git: "The history as a git bundle",
      },
      write: {
        revise: "Upload a revision: multipart, with file and comment",
        share: "Give a user access: revision, all, future or write",
        unshare: "Take future or write access from a user",
        transfer: "Make a collaborating user the owner",
        "delete-revision": "Delete the latest revision",
        "restore-revision": "Restore a deleted revision",
      },
    },
  },
  curation: {
    submitter: ({ submitted_by, submitter_name: name = "", submitter_email = "" }) => ({
      name,
      // With an account, mail goes to whoever owns the model by then.
      contact: { name, email: submitted_by ? "" : submitter_email },
    }),
    fingerprints: (values) => ({ file: fileHashOf(values) }),
  },
});
