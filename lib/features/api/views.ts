// What follows `@@` in an item's address, other than a frame or a step of its workflow.

import { own } from "#base/collections";
import { notFound } from "#base/errors";
import { asText } from "#base/json";
import { findAttachment } from "#core/files/attachments";
import { readFrame } from "#core/frames/frames";
import { readRevisions } from "#core/frames/revisions";
import { readHistory } from "#core/records/history";
import { readIncoming } from "#core/records/incoming";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { cleanValue } from "#core/types/check";
import type { Version } from "#core/types/version";
import { readSheet, writeSheet } from "#core/write/sheets";
import { setPrivileges } from "#features/accounts/administration";
import { listMembers, setMember } from "#features/accounts/memberships";
import { writeCitation } from "#features/citing/formats";
import { assign } from "#features/curation/assignment";
import { addComment } from "#features/curation/comments";
import { mendImport } from "#features/imports/mend-import";
import { JOB } from "#features/jobs/job-type";
import { findResult } from "#features/jobs/results";
import { issueKey, listKeys, revokeKey } from "#features/keys/item-keys";
import { issueLink, listLinks, revokeLink } from "#features/keys/reviewer-links";
import { listRelated, relate, unrelate } from "#features/relations/relations";
import { type Call, readBody } from "./call";
import { downloadReply, fileReply, json, streamOf, success } from "./replies";
import { accepted, proposeCorrection } from "./writes";

/** `rest` holds the segments after the view's name. */
export type View = (call: Call, version: Version, rest: string[]) => Promise<Response>;

export type TypeViews = Record<"read" | "write", Record<string, View>>;

declare module "#core/catalogue" {
  interface Catalogue {
    /** By type name, what answers the `@@` views that its declaration lists. */
    views?: Record<string, TypeViews>;
  }
}

export const ownViews = ({ catalogues }: Site, type: string) =>
  catalogues.map(({ views }) => own(views, type)).find(Boolean);

export const about = ({ site }: Call, version: Version, body: object) =>
  json({ "@id": pathOf(site, version), ...body });

const textOf = (value: unknown) => asText(cleanValue(value));

/** For each type and field; a search gives the rest. */
const MOST_LINKS = 1000;

const partOfPage =
  (key: string, name: string): View =>
  async (call, version) =>
    about(call, version, {
      [name]: (await readFrame(call.site, call.caller, version, "page"))[key],
    });

export const READ_VIEWS: Record<string, View> = {
  async download({ site, caller, request }, version, [field, name]) {
    if (version.type === JOB)
      return fileReply(site, request, await findResult(site, caller, version));
    const made = field
      ? undefined
      : await site.types.get(version.type).download?.(site, version, caller);
    return made
      ? downloadReply(
          made.name,
          made.type,
          typeof made.text === "string" ? made.text : streamOf(made.text),
        )
      : fileReply(site, request, findAttachment(site, caller, version, field, name));
  },

  async "change-log"(call, version) {
    const entries = (await readHistory(call.site, call.caller, version)).toReversed();
    const change_log = entries.map(
      ({ actor, at, action, version, from_status, to_status, changes, note }) => ({
        changed_by: actor,
        changed_at: at,
        action,
        version,
        from_status,
        to_status,
        changes,
        note,
      }),
    );
    return about(call, version, { change_log });
  },

  async links(call, version) {
    const ways = await readIncoming(call.site, call.caller, version, MOST_LINKS);
    const uuids_linking_to = ways.flatMap(({ field, items }) =>
      items.map(({ uuid, path, title }) => ({ uuid, "@id": path, display_title: title, field })),
    );
    const total = ways.reduce((sum, way) => sum + way.total, 0);
    return about(call, version, {
      status: "success",
      "@type": ["result"],
      uuid: version.uuid,
      total,
      uuids_linking_to,
    });
  },

  "revision-history": async (call, version) =>
    about(call, version, {
      uuid: version.uuid,
      revisions: await readRevisions(call.site, call.caller, version),
    }),

  async cite({ site, url }, version) {
    const { name, type, text } = await writeCitation(
      site,
      version,
      url.searchParams.get("format") || "text",
    );
    return downloadReply(name, type, text);
  },
  related: async (call, version) =>
    about(call, version, { related: await listRelated(call.site, call.caller, version) }),
  audit: partOfPage("audit", "audit"),
  "validation-errors": partOfPage("validation-errors", "validation_errors"),
  "aggregated-items": partOfPage("aggregated-items", "aggregated_items"),

  sheets: async ({ site }, version, [name = ""]) => json(readSheet(site, version, name)),

  keys: async (call, version) =>
    about(call, version, { keys: await listKeys(call.site, call.caller, version) }),

  "reviewer-links": async (call, version) =>
    about(call, version, { links: await listLinks(call.site, call.caller, version) }),
  members: async (call, version) =>
    about(call, version, { members: await listMembers(call.site, call.caller, version) }),
};

const withText =
  (name: string, work: typeof relate): View =>
  async (call, version) => {
    await work(call.site, call.caller, version, textOf((await readBody(call))[name]));
    return success();
  };

export const WRITE_VIEWS: Record<string, View> = {
  propose: proposeCorrection,
  async mend(call, job) {
    if (job.type !== JOB) throw notFound("Only an import can be mended.");
    return accepted(call, await mendImport(call.site, call.caller, job, await readBody(call)));
  },
  assign: withText("user", assign),
  relate: withText("item", relate),
  unrelate: withText("item", unrelate),
  sheets: async (call, version, [name = ""]) =>
    success({
      "@graph": [await writeSheet(call.site, call.caller, version, name, await readBody(call))],
    }),

  async comment(call, version) {
    await addComment(call.site, call.caller, version, await readBody(call));
    return success({}, 201);
  },

  "issue-key": async (call, version) =>
    success(
      { api_key: await issueKey(call.site, call.caller, version, await readBody(call)) },
      201,
    ),

  "revoke-key": withText("id", revokeKey),
  "reviewer-links": async (call, version) =>
    success(await issueLink(call.site, call.caller, version, await readBody(call)), 201),
  "revoke-reviewer-link": withText("id", revokeLink),
  async privileges(call, version) {
    const { level, roles = [], successor } = await readBody(call);
    await setPrivileges(
      call.site,
      call.caller,
      version.uuid,
      level,
      [roles].flat(),
      textOf(successor),
    );
    return success();
  },
  async members(call, version) {
    const { user, role } = await readBody(call);
    await setMember(call.site, call.caller, version, textOf(user), textOf(role) || undefined);
    return success();
  },
};
