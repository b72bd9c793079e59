// What a group does with one organism's entries.
import { z } from "zod";
import { isObject } from "#base/json";
import { count } from "#base/text";
import { OUTCOMES, type Outcome, STATUSES } from "#catalogues/sequences/entries/data";
import { readTerms } from "#catalogues/sequences/entries/terms";
import {
  approveEntries,
  discardEntries,
  editEntry,
  revokeEntries,
} from "#catalogues/sequences/members/decisions";
import {
  countEntries,
  listEntries,
  openSubmittedMetadata,
  readForEditing,
} from "#catalogues/sequences/members/listings";
import { openSubmittedData } from "#catalogues/sequences/members/submitted-data";
import { text, versionName } from "#catalogues/sequences/processing/wire-checks";
import { reviseEntries, submitEntries, type Upload } from "#catalogues/sequences/upload/upload";
import { MOST_ENTRIES_OF_A_MAP } from "#core/types/sizes";
import type { Call } from "#features/api/call";
import { downloadReply, json, streamOf } from "#features/api/replies";
import { withForm } from "./form";
import {
  identifier,
  listOf,
  many,
  type OrganismHandler,
  one,
  parse,
  parseParameters,
  readJson,
  readParameters,
  whole,
} from "./input";
import { ndjsonReply, noContent } from "./replies";

const MOST_DOWNLOADED = 500;

function withUpload(call: Call, use: (upload: Upload, fields: URLSearchParams) => Promise<object>) {
  return withForm(call, ["metadataFile", "sequenceFile"], async ({ fields, files }) => {
    const options = parseParameters({ releaseDirectly: one(z.stringbool().optional()) }, fields);
    return json(await use({ ...files, ...options }, fields));
  });
}

const FILTERS = { groupIdsFilter: many(whole(0)), statusesFilter: many(z.enum(STATUSES)) };

const citedVersion = z
  .string()
  .regex(/^.+\.\d{1,9}$/, "must be like LOC_000001Y.1")
  .transform((cited) => {
    const dot = cited.lastIndexOf(".");
    return { accession: cited.slice(0, dot), version: Number(cited.slice(dot + 1)) };
  });

const optionalList = <T>(schema: z.ZodType<T>) =>
  listOf(schema)
    .nullish()
    .transform((list) => list ?? undefined);

/** The body of a bulk decision, whose `scope` stands for some outcomes, or for all. */
function choiceBody(scopes: Record<string, Outcome[] | undefined>) {
  return z
    .object({
      scope: z.enum(Object.keys(scopes)),
      accessionVersionsFilter: optionalList(versionName),
      groupIdsFilter: optionalList(identifier),
      submitterNamesFilter: optionalList(text),
    })
    .transform((body) => ({
      outcomes: scopes[body.scope],
      names: body.accessionVersionsFilter,
      groupIds: body.groupIdsFilter,
      submitters: body.submitterNamesFilter,
    }));
}

const approval = choiceBody({ ALL: undefined, WITHOUT_WARNINGS: ["NO_ISSUES"] });
const deletion = choiceBody({
  ALL: undefined,
  PROCESSED_WITH_ERRORS: ["HAS_ERRORS"],
  PROCESSED_WITH_WARNINGS: ["HAS_WARNINGS"],
});

const texts = z.preprocess(
  (given, context) => {
    if (isObject(given) && Object.keys(given).length > MOST_ENTRIES_OF_A_MAP)
      context.addIssue(`can have at most ${count(MOST_ENTRIES_OF_A_MAP, "entry", "entries")}`);
    return given;
  },
  z.record(
    z.string(),
    z
      .string()
      .nullable()
      .transform((value) => value ?? ""),
  ),
);
const edit = versionName.extend({
  data: z.object({ metadata: texts, unalignedNucleotideSequences: texts.default({}) }),
});

export const SUBMISSION_ROUTES: Record<string, OrganismHandler> = {
  "POST /submit": (call, organism) =>
    withUpload(call, (upload, fields) => {
      const { groupId } = parseParameters({ groupId: one(whole(0)) }, fields);
      const terms = readTerms(fields.get("dataUseTermsType"), fields.get("restrictedUntil"));
      return submitEntries(call.site, call.caller, organism, upload, groupId, terms);
    }),

  "POST /revise": (call, organism) =>
    withUpload(call, (upload) => reviseEntries(call.site, call.caller, organism, upload)),

  async "GET /get-sequences"(call, organism) {
    const { site, caller } = call;
    const {
      groupIdsFilter: groupIds,
      statusesFilter: statuses,
      processingResultFilter: outcomes,
      page,
      size,
    } = await readParameters(call, {
      ...FILTERS,
      processingResultFilter: many(z.enum(OUTCOMES)),
      page: one(whole(0).optional()),
      size: one(whole(0, 1_000_000).optional()),
    });
    const paging =
      page !== undefined && size !== undefined ? { from: page * size, limit: size } : undefined;
    const [sequenceEntries, counts] = await Promise.all([
      listEntries(site, caller, organism, { groupIds, statuses, outcomes }, paging),
      countEntries(site, caller, organism, { groupIds }),
    ]);
    return json({
      sequenceEntries,
      statusCounts: counts.statuses,
      processingResultCounts: counts.outcomes,
    });
  },

  async "GET /get-data-to-edit/*/*"({ site, caller }, organism, accession, version) {
    const name = parse(versionName.extend({ version: whole(1) }), { accession, version });
    return json(await readForEditing(site, caller, organism, name));
  },

  async "POST /submit-edited-data"(call, organism) {
    const { data, ...name } = await readJson(call, edit);
    await editEntry(call.site, call.caller, organism, name, {
      metadata: data.metadata,
      sequences: data.unalignedNucleotideSequences,
    });
    return noContent();
  },

  "POST /approve-processed-data": async (call, organism) =>
    json(await approveEntries(call.site, call.caller, organism, await readJson(call, approval))),

  "DELETE /delete-sequence-entry-versions": async (call, organism) =>
    json(await discardEntries(call.site, call.caller, organism, await readJson(call, deletion))),

  async "POST /revoke"(call, organism) {
    const { accessions, versionComment } = await readJson(
      call,
      z.object({ accessions: listOf(text), versionComment: text.nullish() }),
    );
    return json(
      await revokeEntries(call.site, call.caller, organism, accessions, versionComment ?? ""),
    );
  },

  async "GET /get-submitted-metadata"(call, organism) {
    const {
      groupIdsFilter: groupIds,
      statusesFilter: statuses,
      accessionVersionsFilter: names,
      fields,
      compression,
    } = await readParameters(call, {
      ...FILTERS,
      accessionVersionsFilter: many(text.pipe(citedVersion)),
      fields: many(text),
      compression: one(z.literal("zstd").optional()),
    });
    return ndjsonReply(
      await openSubmittedMetadata(
        call.site,
        call.caller,
        organism,
        { groupIds, statuses },
        names,
        fields,
      ),
      { compression },
    );
  },

  async "POST /get-submitted-data"(call, organism) {
    const { groupId, accessionsFilter } = await readJson(
      call,
      z.object({ groupId: identifier, accessionsFilter: optionalList(text) }),
    );
    const archive = await openSubmittedData(
      call.site,
      call.caller,
      organism,
      groupId,
      accessionsFilter,
      MOST_DOWNLOADED,
    );
    return downloadReply(`${organism.key}-submitted.zip`, "application/zip", streamOf(archive));
  },
};
