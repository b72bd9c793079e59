"use server";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { recordOf } from "#app/_server/pages";
import { onRecord } from "#app/_server/record-action";
import { textIn } from "#base/form-data";
import { MODEL } from "#catalogues/models/model-shape";
import { deleteRevision, restoreRevision, revisionOf } from "#catalogues/models/revisions";
import { share, transfer, unshare } from "#catalogues/models/sharing";
import { mayRead } from "#core/access/policy";
import { loadLatest, pathOf } from "#core/records/versions";
import { write } from "#core/write/write";

function dealing(
  work: typeof share,
  data: FormData,
  names: string[],
  notice: string,
): Promise<Outcome> {
  return attempt(async () => {
    await work(
      ...(await recordOf(data, MODEL)),
      Object.fromEntries(names.map((name) => [name, textIn(data, name)])),
    );
    refresh();
    return { notice };
  });
}

/** The form offers each single revision as a level of its own, like `revision 2`. */
export async function shareAction(_: Outcome, data: FormData): Promise<Outcome> {
  const [access = "", revision = ""] = textIn(data, "access").split(" ");
  data.set("access", access);
  data.set("revision", revision);
  return dealing(
    share,
    data,
    ["user", "access", "revision"],
    "Shared. They have been told by mail.",
  );
}

export async function unshareAction(_: Outcome, data: FormData): Promise<Outcome> {
  return dealing(unshare, data, ["user", "access"], "");
}

export async function transferAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, model] = await recordOf(data, MODEL);
    await transfer(site, caller, model, { user: textIn(data, "user") });
    redirect(pathOf(site, model));
  });
}

export async function reviseAction(data: FormData) {
  return attempt(async () => {
    const [site, caller, model] = await recordOf(data, MODEL);
    const href = textIn(data, "file");
    const input = {
      file: href && { href },
      ...Object.fromEntries(
        ["comment", "minor", "confirm_unrelated"].map((name) => [name, textIn(data, name)]),
      ),
    };
    return { path: pathOf(site, (await write(site, caller, revisionOf(model, input))).after) };
  });
}

const revisionIn = (data: FormData) => Number(textIn(data, "revision"));

export async function deleteRevisionAction(_: Outcome, data: FormData): Promise<Outcome> {
  return attempt(async () => {
    const [site, caller, model] = await recordOf(data, MODEL);
    await deleteRevision(site, caller, model, revisionIn(data));
    const latest = await loadLatest(site, model.item_id);
    redirect(mayRead(site.types.get(MODEL), caller, latest) ? pathOf(site, model) : "/my");
  });
}

export const restoreRevisionAction = async (_: Outcome, data: FormData) =>
  onRecord(data, (...on) => restoreRevision(...on, revisionIn(data)), MODEL);
