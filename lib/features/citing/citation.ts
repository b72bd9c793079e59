// What there is to say of a public item to someone who cites it. It is all read as a visitor.

import { asText } from "#base/json";
import { dayOf } from "#base/text";
import { VISITOR } from "#core/access/caller";
import { mayRead } from "#core/access/policy";
import { readFrame } from "#core/frames/frames";
import { pathOf } from "#core/records/versions";
import { readSiteName } from "#core/settings/state";
import type { Site } from "#core/site";
import type { Citation } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { authorsInBrief } from "#features/publications/wording";
import { readAuthors } from "./authors";

export const isPublic = ({ types }: Site, version: Version) =>
  !version.deleted && mayRead(types.get(version.type), VISITOR, version);

function inWords(
  { authors, publisher, day, title, kind, version, url }: Omit<Citation, "text">,
  accession: string | null,
) {
  const parts = [
    `${authorsInBrief(authors) || publisher} (${day.slice(0, 4)})`,
    `${title.replace(/\.$/, "")} [${kind.title}]`,
    version && `Version ${version}`,
    [publisher, accession].filter(Boolean).join(", "),
    version ? url : `${url}, accessed ${dayOf(new Date())}`,
  ];
  return `${parts.filter(Boolean).join(". ")}.`;
}

/** The version must be public. */
export async function describeForCiting(site: Site, version: Version) {
  const type = site.types.get(version.type);
  const { as = "Other", authors = [], adjust } = type.cited ?? {};
  const frame = await readFrame(site, VISITOR, version, "embedded");
  const numbered = type.versioning !== "live";
  const facts = {
    authors: await readAuthors(site, version, frame, authors),
    title: version.title,
    day: dayOf(version.released_at ?? version.updated_at),
    version: numbered ? String(version.number) : undefined,
    publisher: await readSiteName(site),
    identifier: version.accession ?? version.uuid,
    url: site.env.url + pathOf(site, version) + (numbered ? `?version=${version.number}` : ""),
    description: asText(frame[type.summary ?? ""]),
    kind: { title: type.title, general: as },
  };
  const citation: Citation = {
    ...facts,
    text: inWords(facts, version.accession),
    ...(await adjust?.(site, version)),
  };
  return { citation, frame };
}
