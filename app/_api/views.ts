// What follows `@@` in an item's address, other than a frame or a step of its workflow.
import { listMembers, setMember } from "#accounts/memberships";
import { issueKey, listKeys, revokeKey } from "#core/access/item-keys";
import { findAttachment } from "#core/files/attachments";
import { readHistory } from "#core/store/history";
import { pathOf, type Version } from "#core/store/versions";
import { cleanValue } from "#core/types/check";
import { asText } from "#core/types/json";
import { addComment } from "#core/workflow/comments";
import { type Call, readBody } from "./call";
import { fileReply, json, success } from "./replies";

/** `rest` holds the segments after the view's name. */
type View = (call: Call, version: Version, rest: string[]) => Promise<Response>;

const about = ({ site }: Call, version: Version, body: object) =>
  json({ "@id": pathOf(site, version), ...body });

const textOf = (value: unknown) => asText(cleanValue(value));

export const READ_VIEWS: Record<string, View> = {
  download: async ({ site, caller, request }, version, [field, name]) =>
    fileReply(site, request, findAttachment(site, caller, version, field, name)),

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

  keys: async (call, version) =>
    about(call, version, { keys: await listKeys(call.site, call.caller, version) }),

  members: async (call, version) =>
    about(call, version, { members: await listMembers(call.site, call.caller, version) }),
};

export const WRITE_VIEWS: Record<string, View> = {
  async comment(call, version) {
    await addComment(call.site, call.caller, version, await readBody(call));
    return success({}, 201);
  },

  "issue-key": async (call, version) =>
    success(
      { api_key: await issueKey(call.site, call.caller, version, await readBody(call)) },
      201,
    ),

  async "revoke-key"(call, version) {
    await revokeKey(call.site, call.caller, version, textOf((await readBody(call)).id));
    return success();
  },

  async members(call, version) {
    const { user, role } = await readBody(call);
    await setMember(call.site, call.caller, version, textOf(user), textOf(role) || undefined);
    return success();
  },
};
