import { redirect } from "next/navigation";
import { getContext } from "#app/_server/pages";
import { referenceTo, urls } from "#base/urls";
import { loadLatest, pathOf } from "#core/records/versions";

/** Leads to the record whose key this browser is using. */
export default async function Page() {
  const { site, caller } = await getContext();
  if (!caller.key) redirect("/key");
  const record = await loadLatest(site, caller.key.itemId);
  redirect(caller.key.scope === "review" ? pathOf(site, record) : urls.review(referenceTo(record)));
}
