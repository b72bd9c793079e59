// What the pages have in common: finding the caller and the record, and turning refusals into pages.

import { headers } from "next/headers";
import { forbidden, notFound, redirect } from "next/navigation";
import { cache } from "react";
import { Refusal, signedOut } from "#base/errors";
import { textIn } from "#base/form-data";
import { segmentsOf, urls } from "#base/urls";
import { isAdministrator } from "#core/access/caller";
import { findVersion } from "#core/records/references";
import { readSiteName } from "#core/settings/state";
import { REQUESTED_URL } from "#server/negotiate";
import { getCaller } from "./caller";
import { getSite } from "./site";

export type SearchParams = Promise<Record<string, string | string[] | undefined>>;

export async function parametersOf(searchParams: SearchParams): Promise<URLSearchParams> {
  const entries = Object.entries(await searchParams);
  return new URLSearchParams(
    entries.flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, value])),
  );
}

/** Anything but a number counts as none. */
export function numberIn(parameters: URLSearchParams, name: string): number | undefined {
  const given = parameters.get(name) ?? "";
  return /^\d{1,9}$/.test(given) ? Number(given) : undefined;
}

export const offsetIn = (parameters: URLSearchParams) => numberIn(parameters, "from") ?? 0;

export async function getContext() {
  const caller = await getCaller();
  return { site: getSite(), caller };
}

/** For an action that nobody can take unless they are known. */
export async function getActor() {
  const context = await getContext();
  if (!context.caller.user && !context.caller.key) throw signedOut();
  return context;
}

export const getSiteName = cache(() => readSiteName(getSite()));

export async function currentPath(): Promise<string> {
  return ((await headers()).get(REQUESTED_URL) ?? "/").replace(/[?&]_rsc(=[^?&]*)?$/, "");
}

/** Sends a visitor to sign in, and back here afterwards. */
export async function getSignedIn() {
  const { site, caller } = await getContext();
  if (!caller.user) redirect(urls.signIn(await currentPath()));
  return { site, caller, user: caller.user };
}

export async function getAdministrator() {
  const context = await getSignedIn();
  if (!isAdministrator(context.caller)) forbidden();
  return context;
}

export async function orErrorPage<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Refusal && [400, 404, 422].includes(error.code)) notFound();
    if (error instanceof Refusal && error.code === 403) forbidden();
    throw error;
  }
}

const findOnce = cache(async (name: string, within?: string, number?: number) => {
  const { site, caller } = await getContext();
  return orErrorPage(findVersion(site, caller, { name, within }, number));
});

/** The record that a segment of the address names. A page and its title share one look-up. */
export const getVersion = (segment: string, within?: string, number?: number) =>
  findOnce(segmentsOf(segment).join("/"), within, number);

/** The props of a page about one record, other than the record's own. */
export interface RecordProps {
  params: Promise<{ reference: string }>;
  searchParams: SearchParams;
}

export const getRecord = async ({ params }: RecordProps, within?: string) =>
  getVersion((await params).reference, within);

/** For an action: who is acting, on the record that the form's `uuid` names. */
export async function recordOf(data: FormData, within?: string) {
  const { site, caller } = await getActor();
  return [
    site,
    caller,
    await findVersion(site, caller, { name: textIn(data, "uuid"), within }),
  ] as const;
}
