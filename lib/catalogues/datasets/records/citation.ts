// How a dataset asks to be cited.

import { dayOf } from "#base/text";
import { VISITOR } from "#core/access/caller";
import { loadReadable, pathOf } from "#core/records/versions";
import { readSiteName } from "#core/settings/state";
import type { Site } from "#core/site";
import type { VersionOf } from "#core/types/values";
import { PUBLICATION } from "#features/publications/publication-shape";
import { authorsInBrief } from "#features/publications/wording";
import { writeBibtex } from "#formats/bibtex";
import { licenceOf } from "../shapes/licences";
import { loadEditDays } from "./edits";

/** `release` is the number of the release that is being frozen. */
export async function readCitation(site: Site, dataset: VersionOf<"Dataset">, release?: number) {
  const { properties, title, accession } = dataset;
  const { authors: authorIds = [], references: cited = [] } = properties;
  const linked = await loadReadable(site, VISITOR, [
    ...authorIds,
    ...cited.map(({ publication }) => publication),
  ]);
  const find = (uuid: string) => linked.filter((each) => each.uuid === uuid);
  const authors = authorIds.flatMap(find).map((person) => person.title);
  const day = (await loadEditDays(site, [dataset])).get(dataset.id) ?? "";
  const [publisher, licence] = [await readSiteName(site), licenceOf(properties.license)];
  const version = release ? `${release} (${day})` : day;
  const url = site.env.url + pathOf(site, dataset);
  const parts = [
    `${authorsInBrief(authors) || publisher} (${day.slice(0, 4)})`,
    title.replace(/\.$/, ""),
    `${release ? "Release" : "Version"} ${version}`,
    publisher,
    licence &&
      `Licensed under ${licence.title}${properties.policy ? ", with further conditions" : ""}`,
    release ? url : `${url}, accessed ${dayOf(new Date())}`,
  ];
  return {
    text: `${parts.filter(Boolean).join(". ")}.`,
    bibtex: writeBibtex("misc", accession ?? "", {
      author: authors,
      title,
      year: day.slice(0, 4),
      version,
      publisher,
      note: licence?.title,
      url,
    }),
    references: cited.flatMap(({ publication, mandatory }) =>
      site.types.only(find(publication), PUBLICATION).map((each) => ({
        values: each.properties,
        mandatory: mandatory === true,
      })),
    ),
    authors,
    day,
    licence,
    publisher,
    url,
  };
}

export type Citation = Awaited<ReturnType<typeof readCitation>>;

export async function citeDataset(site: Site, dataset: VersionOf<"Dataset">) {
  const { text, day, references } = await readCitation(site, dataset);
  const more = references.some(({ mandatory }) => mandatory);
  return {
    text,
    day,
    version: day,
    note: more ? "You must also cite the references that are marked." : undefined,
  };
}

/** The site's name stands between the day and the licence or the address. */
function publisherIn(text: string): string | undefined {
  const rest = text.split(/\. Release \d{1,9} \(\d{4}-\d\d-\d\d\)\. /).at(-1) ?? "";
  const end = rest.search(/\. (Licensed under |https?:\/\/)/);
  return end > 0 ? rest.slice(0, end) : undefined;
}

/** As it was worded when the release was frozen. */
export async function citeRelease(_site: Site, { properties }: VersionOf<"DatasetRelease">) {
  const text = properties.citation ?? "";
  const publisher = publisherIn(text);
  return { text, version: properties.number?.toString() ?? "", ...(publisher && { publisher }) };
}
