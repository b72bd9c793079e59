// The routes that are not about one organism.

import { z } from "zod";
import { LOCULUS_ROUTE } from "#catalogues/sequences/addresses";
import {
  changeTerms,
  findEntryId,
  readTerms,
  readTermsHistory,
} from "#catalogues/sequences/entries/terms";
import {
  describeGroup,
  groupBody,
  listGroups,
  listOwnGroups,
  readGroup,
  saveGroup,
  setGroupMember,
} from "#catalogues/sequences/members/groups";
import { sequencesOf } from "#catalogues/sequences/organisms/organisms";
import { readHoldUps, readPipelineState } from "#catalogues/sequences/processing/progress";
import { readSiteName } from "#core/settings/state";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import type { Call } from "#features/api/call";
import { json } from "#features/api/replies";
import { type Handler, one, parse, parseParameters, readJson, whole } from "./input";
import { noContent } from "./replies";
import { issueToken } from "./token";

export async function describeInstance(site: Site) {
  const host = site.env.url + LOCULUS_ROUTE;
  const organisms = sequencesOf(site).organisms.map(
    ({ key, displayName, metadata, processedFields, externalMetadata }) => [
      key,
      {
        schema: {
          organismName: displayName,
          metadata: [...processedFields, ...externalMetadata].map(({ options, ...field }) => ({
            ...field,
            options: options?.map((name) => ({ name })),
          })),
          inputFields: metadata.map(({ name, displayName, definition, required }) => ({
            name,
            displayName,
            definition,
            required,
          })),
        },
      },
    ],
  );
  return {
    hosts: { backend: host, keycloak: host, website: site.env.url, lapis: {} },
    organisms: Object.fromEntries(organisms),
    title: await readSiteName(site),
    minCliVersion: "0.0.0",
  };
}

const groupIdOf = (name: string) =>
  parse(z.object({ groupId: whole(0) }), { groupId: name }).groupId;

const groupsReply = ({ site, caller }: Call, groups: Version[]) =>
  json(groups.map((group) => describeGroup(site, caller, group)));

const putGroup: Handler = async (call, id) => {
  const { site, caller } = call;
  const group = await saveGroup(
    site,
    caller,
    await readJson(call, groupBody),
    id ? groupIdOf(id) : undefined,
  );
  return json(describeGroup(site, caller, group));
};

const membership =
  (joins: boolean): Handler =>
  async ({ site, caller }, id, username) => {
    await setGroupMember(site, caller, groupIdOf(id), username, joins);
    return noContent();
  };

const pipelines =
  (part: "current" | "processed"): Handler =>
  async ({ site, caller }) =>
    json(
      Object.fromEntries(
        (await readPipelineState(site, caller)).map((state) => [state.key, state[part]]),
      ),
    );

const termsBody = z.object({
  accessions: z.array(z.string()),
  newDataUseTerms: z.object({ type: z.unknown(), restrictedUntil: z.unknown().optional() }),
});

export const PUBLIC_ROUTES: Record<string, Handler> = {
  "GET /": async ({ site }) =>
    json({
      name: await readSiteName(site),
      status: "Healthy",
      documentation: `${site.env.url}/api/docs`,
      isInDebugMode: false,
    }),
  "GET /loculus-info": async ({ site }) => json(await describeInstance(site)),
  "POST /realms/loculus/protocol/openid-connect/token": issueToken,
  "GET /groups/*": async ({ site, caller }, id) =>
    json(await readGroup(site, caller, groupIdOf(id))),

  async "GET /data-use-terms/*"({ site, caller }, name) {
    const { accession, itemId } = await findEntryId(site, caller, name);
    const history = await readTermsHistory(site, itemId);
    return json(
      history.map(({ terms, changedAt, username }) => ({
        accession,
        changeDate: changedAt.toISOString().slice(0, -1),
        dataUseTerms: terms,
        userName: username,
      })),
    );
  },
};

export const MEMBER_ROUTES: Record<string, Handler> = {
  "POST /groups": putGroup,
  "PUT /groups/*": putGroup,
  "GET /groups": async (call) =>
    groupsReply(
      call,
      await listGroups(call.site, call.caller, call.url.searchParams.get("name") ?? undefined),
    ),
  "GET /user/groups": async (call) =>
    groupsReply(call, await listOwnGroups(call.site, call.caller)),
  "PUT /groups/*/users/*": membership(true),
  "DELETE /groups/*/users/*": membership(false),
  "GET /admin/current-pipeline-versions": pipelines("current"),
  "GET /admin/pipeline-statistics": pipelines("processed"),
  async "GET /admin/pipeline-hold-ups"({ site, caller, url }) {
    const { from } = parseParameters({ from: one(whole(0).optional()) }, url.searchParams);
    const states = await readHoldUps(site, caller, from);
    return json(Object.fromEntries(states.map(({ organism, ...state }) => [organism, state])));
  },

  async "PUT /data-use-terms"(call) {
    const { accessions, newDataUseTerms: terms } = await readJson(call, termsBody);
    await changeTerms(
      call.site,
      call.caller,
      accessions,
      readTerms(terms.type, terms.restrictedUntil),
    );
    return noContent();
  },
};
