import { forbidden, Refusal } from "#base/errors";
import { asText } from "#base/json";
import { inSentence } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayCreate, mayEdit, mayPropose } from "#core/access/policy";
import { readFrame } from "#core/frames/frames";
import { findSimilar } from "#core/records/similar";
import { pathOf, tagOf } from "#core/records/versions";
import type { Change, WriteOptions, Written } from "#core/types/change";
import { cleanValue } from "#core/types/check";
import type { ItemType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { purge } from "#features/administration/purge";
import { propose, tryCorrection } from "#features/corrections/proposals";
import { startBulkChange } from "#features/imports/bulk-change";
import { requireImporter, startImport } from "#features/imports/import-job";
import { obtainLinks } from "#features/outside/outside-links";
import { type Call, flag, readBody } from "./call";
import { filesIn, readForm } from "./multipart";
import { success } from "./replies";
import { readInput } from "./write-input";

function optionsOf(call: Call): WriteOptions {
  const checkOnly = flag(call, "check_only");
  const skipLinks = flag(call, "skip_links");
  if (skipLinks && !checkOnly)
    throw new Refusal(400, "skip_links is only for use with check_only=true.");
  return { checkOnly, skipLinks, skipRules: flag(call, "validate") === false };
}

/** The version's tag in an `If-Match` header. What follows it in an ETag only serves caches. */
function expectedTag({ request }: Call, version: Version): string | undefined {
  const header = request.headers.get("if-match")?.trim();
  if (header === undefined || header === "*") return undefined;
  const tags = header.split(",").map((etag) => /^\s*(?:W\/)?"?([\d.]*)/.exec(etag)?.[1] ?? "");
  return tags.find((tag) => tag === tagOf(version)) ?? tags[0];
}

async function rendered(call: Call, { after, key }: Written) {
  const { site, caller, url } = call;
  if (url.searchParams.get("render") === "uuid") return `/${after.uuid}/`;
  if (flag(call, "render") === false) return pathOf(site, after);
  // Whoever has just been given a key sees the record as its holder would.
  const reader: Caller = key
    ? { ...caller, key: { id: "", itemId: after.item_id, scope: "write", label: "", via: "api" } }
    : caller;
  return readFrame(site, reader, after, "object");
}

export async function answer(call: Call, change: Change, notification?: string): Promise<Response> {
  const { site, caller } = call;
  const options = optionsOf(call);
  const written = await write(site, caller, change, options);
  const { type, before, after, key, companions } = written;
  const along = companions?.map((version) => pathOf(site, version));
  if (options.checkOnly)
    return success({
      similar: await findSimilar(site, caller, type, after.properties, after.uuid),
      along,
    });
  const body = { "@graph": [await rendered(call, written)], api_key: key, along, notification };
  const etag = `"${tagOf(after)}"`;
  return before
    ? success(body, 200, { etag })
    : success(body, 201, { etag, location: site.env.url + pathOf(site, after) });
}

export async function create(call: Call, type: ItemType): Promise<Response> {
  const { caller } = call;
  // The write path gives the reason. Nothing is fetched or checked for someone whom it will refuse.
  const input = mayCreate(type, caller) ? await readInput(call, type) : {};
  return answer(call, { type: type.name, input });
}

/** For before slow work on a body. The write path checks again, under the item's lock. */
export function requireEditor({ site, caller }: Call, version: Version): ItemType {
  const type = site.types.get(version.type);
  if (!mayEdit(type, caller, version))
    throw forbidden(`You may not change this ${inSentence(type.title)}.`);
  return type;
}

export async function update(call: Call, version: Version): Promise<Response> {
  const type = call.site.types.get(version.type);
  const removed = call.url.searchParams
    .getAll("delete_fields")
    .flatMap((names) => names.split(","))
    .map((name) => name.trim())
    .filter(Boolean);
  const input = {
    ...(await (mayEdit(type, call.caller, version)
      ? readInput(call, type, version)
      : readBody(call))),
    ...Object.fromEntries(removed.map((name) => [name, null])),
  };
  return answer(call, {
    itemId: version.item_id,
    input,
    replace: call.request.method === "PUT",
    expect: expectedTag(call, version),
  });
}

/** Answers 201 with an item that was made on the way, such as a correction. */
export async function created({ site, caller }: Call, item: Version): Promise<Response> {
  return success({ "@graph": [await readFrame(site, caller, item, "object")] }, 201, {
    location: site.env.url + pathOf(site, item),
  });
}

export async function proposeCorrection(call: Call, entry: Version): Promise<Response> {
  const { site, caller } = call;
  const type = site.types.get(entry.type);
  const input = mayPropose(type, caller, entry)
    ? await obtainLinks(site, caller, type.fields, await readBody(call))
    : {};
  if (!flag(call, "check_only"))
    return created(
      call,
      (await propose(site, caller, entry, input, expectedTag(call, entry))).after,
    );
  await tryCorrection(site, caller, entry, input);
  return success();
}

export async function act(call: Call, version: Version, action: string): Promise<Response> {
  const reason = asText(cleanValue((await readBody(call)).reason));
  return answer(call, {
    itemId: version.item_id,
    action,
    reason,
    expect: expectedTag(call, version),
  });
}

export async function remove(call: Call, version: Version): Promise<Response> {
  if (!flag(call, "purge")) {
    return answer(
      call,
      { itemId: version.item_id, action: "delete", expect: expectedTag(call, version) },
      `Set status of ${version.uuid} to deleted`,
    );
  }
  if (flag(call, "check_only"))
    throw new Refusal(400, "A purge cannot be checked without doing it.");
  await purge(call.site, call.caller, version);
  return success({ "@graph": [version.uuid], notification: `Permanently deleted ${version.uuid}` });
}

/** Answers 202 with the job that will do the work. */
export async function accepted({ site, caller }: Call, job: Version): Promise<Response> {
  return success({ "@graph": [await readFrame(site, caller, job, "object")] }, 202, {
    location: site.env.url + pathOf(site, job),
  });
}

export async function importFiles(call: Call, type: ItemType | undefined): Promise<Response> {
  const { site, caller } = call;
  const update = flag(call, "update");
  requireImporter(caller, type, update);
  const job = await startImport(
    site,
    caller,
    await filesIn(await readForm(call, site.settings.limits.importBytes)),
    type,
    flag(call, "check_only") ?? false,
    update,
  );
  return accepted(call, job);
}

/** The search in the address, without the parameters that are about the request. */
function searchIn({ url }: Call): URLSearchParams {
  const parameters = new URLSearchParams(url.searchParams);
  parameters.delete("check_only");
  return parameters;
}

export async function changeAll(call: Call, collection: string): Promise<Response> {
  const search = { parameters: searchIn(call), collection };
  return accepted(
    call,
    await startBulkChange(
      call.site,
      call.caller,
      search,
      await readBody(call),
      flag(call, "check_only") ?? false,
    ),
  );
}
