import { redirect } from "next/navigation";
import { getContext } from "#app/_server/pages";
import { loadLatest } from "#core/store/versions";
import { referenceTo, urls } from "#core/urls";

/** Leads to the record whose key this browser is using. */
export default async function Page() {
  const { site, caller } = await getContext();
  redirect(
    caller.key ? urls.review(referenceTo(await loadLatest(site, caller.key.itemId))) : "/key",
  );
}
