import { notFound, redirect } from "next/navigation";
import { getSignedIn } from "#app/_server/pages";
import { findWorkspace } from "#catalogues/datasets/records/workspaces";
import { pathOf } from "#core/records/versions";

export default async function Page() {
  const { site, caller } = await getSignedIn();
  redirect(pathOf(site, (await findWorkspace(site, caller)) ?? notFound()));
}
