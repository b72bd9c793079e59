// A collection or an item, under any of its addresses. Requests for JSON never get here.

import type { Metadata } from "next";
import { notFound, redirect } from "next/navigation";
import { entryFor, itemViewFor } from "#app/_catalogues/index";
import {
  getContext,
  getVersion,
  numberIn,
  parametersOf,
  type SearchParams,
} from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { asText } from "#base/json";
import { shortened } from "#base/text";
import { PAGE_NAMES, segmentsOf } from "#base/urls";
import { ItemView } from "#components/item/item-view";
import { JobList } from "#components/item/job-list";
import { SearchPage } from "#components/search/search-page";
import { readItemPage } from "#core/frames/item-page";
import { pathOf } from "#core/records/versions";
import { JOB } from "#features/jobs/job-type";

interface Props {
  params: Promise<{ path: string[] }>;
  searchParams: SearchParams;
}

async function resolve({ params, searchParams }: Props) {
  const { path } = await params;
  const parameters = await parametersOf(searchParams);
  const [first = "", second] = path;
  const collection = getSite().types.find(first);
  if (PAGE_NAMES.has(first) || path.length > 2 || (second && !collection)) notFound();
  if (collection && !second) return { collection, parameters };
  const number = numberIn(parameters, "version");
  return {
    parameters,
    version: await getVersion(second ?? first, collection?.name, number),
    number,
    given: segmentsOf(path.join("/")),
  };
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { collection, version } = await resolve(props);
  if (!version) return { title: collection?.plural };
  const site = getSite();
  const address = site.env.url + pathOf(site, version);
  return {
    title: version.title,
    description:
      shortened(asText(version.properties[site.types.get(version.type).summary ?? ""]), 200) ||
      undefined,
    alternates: { canonical: address, types: { "application/ld+json": `${address}?format=json` } },
  };
}

export default async function Page(props: Props) {
  const found = await resolve(props);
  if (!found.version) {
    const { collection, parameters } = found;
    if (collection.name === JOB) return <JobList parameters={parameters} />;
    const extras = entryFor(getSite(), collection.name, ({ listings }) => listings);
    return <SearchPage collection={collection} parameters={parameters} extras={extras} />;
  }
  const { version, number, given } = found;
  const { site, caller } = await getContext();
  const path = pathOf(site, version);
  if (given.join("/") !== segmentsOf(path).join("/")) {
    const pinned =
      number !== undefined || (version.accession && given.at(-1)?.endsWith(`.${version.number}`));
    redirect(pinned ? `${path}?version=${version.number}` : path);
  }
  const View = itemViewFor(site, version.type) ?? ItemView;
  return <View page={await readItemPage(site, caller, version)} parameters={found.parameters} />;
}
