// What follows `/@@` in an address that names no item.

import { notFound } from "#base/errors";
import { asText } from "#base/json";
import { readCount } from "#core/search/query";
import { readLogo } from "#core/settings/logo";
import { cleanValue } from "#core/types/check";
import { renameSite } from "#features/accounts/setup";
import { searchEvents } from "#features/administration/event-log";
import { listFailures, retryTask } from "#features/administration/failed-jobs";
import { readSources, syncSource } from "#features/administration/sources";
import { readFeed } from "#features/citing/feed";
import { readDashboard } from "#features/curation/dashboard";
import { readMyWork } from "#features/curation/my-work";
import { openWholeList } from "#features/curation/queue";
import { queueAsCsv, queueAsJson } from "#features/curation/queue-export";
import { recoverKey, requestKey } from "#features/keys/key-recovery";
import { readOutbox, sendHeldMail, sendRefusedMail } from "#features/mail/outbox";
import { markSeen } from "#features/news/notifications";
import { CSV_TYPE } from "#formats/tables/write";
import { type Call, readBody } from "./call";
import { downloadReply, JSON_TYPE, json, streamOf, success } from "./replies";

type SiteViews = Record<string, (call: Call) => Promise<Response>>;

const given = async (call: Call, name: string) => asText(cleanValue((await readBody(call))[name]));

const exported =
  (list: "queue" | "submissions") =>
  async ({ site, caller, url }: Call) => {
    const pages = await openWholeList(site, caller, list, url.searchParams);
    return url.searchParams.get("format") === "csv"
      ? downloadReply(`${list}.csv`, CSV_TYPE, streamOf(queueAsCsv(site, pages)))
      : downloadReply(`${list}.json`, JSON_TYPE, streamOf(queueAsJson(site, pages)));
  };

export const SITE_READS: SiteViews = {
  queue: exported("queue"),
  submissions: exported("submissions"),
  feed: async ({ site, url }) =>
    json(await readFeed(site, readCount(url.searchParams, "after", 0))),
  work: async ({ site, caller }) => json(await readMyWork(site, caller)),
  dashboard: async ({ site, caller }) => json(await readDashboard(site, caller)),
  events: async ({ site, caller, url }) => json(await searchEvents(site, caller, url.searchParams)),
  outbox: async ({ site, caller, url }) =>
    json(await readOutbox(site, caller, readCount(url.searchParams, "from", 0))),
  failures: async ({ site, caller }) => json(await listFailures(site, caller)),
  sources: async ({ site, caller }) => json({ sources: await readSources(site, caller) }),
  async logo({ site }) {
    const logo = await readLogo(site.settings);
    if (!logo) throw notFound("This site has no logo of its own.");
    const headers = { "content-type": logo.type, "cache-control": "public, max-age=3600" };
    return new Response(new Uint8Array(logo.bytes), { headers });
  },
};

export const SITE_WRITES: SiteViews = {
  async "mark-seen"(call) {
    await markSeen(call.site, call.caller, await given(call, "up_to"));
    return success();
  },
  async rename(call) {
    await renameSite(call.site, call.caller, await readBody(call));
    return success();
  },
  async retry(call) {
    await retryTask(call.site, call.caller, await given(call, "id"));
    return success({}, 202);
  },
  async sync(call) {
    await syncSource(call.site, call.caller, await given(call, "name"));
    return success({}, 202);
  },
  "send-held-mail": async ({ site, caller }) =>
    success({ total: await sendHeldMail(site, caller) }, 202),
  "send-refused-mail": async ({ site, caller }) =>
    success({ total: await sendRefusedMail(site, caller) }, 202),
  async "request-key"(call) {
    await requestKey(call.site, call.caller, await given(call, "accession"));
    return success({}, 202);
  },
  "recover-key": async (call) =>
    success({ api_key: (await recoverKey(call.site, await given(call, "token"))).key }, 201),
};
