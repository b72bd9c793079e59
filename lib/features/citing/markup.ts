// An item in schema.org's and Bioschemas' terms, for search engines.

import { asList, asText, isObject, type Json, type JsonObject } from "#base/json";
import type { Site } from "#core/site";
import type { Citation, ItemType } from "#core/types/item-type";

const SCHEMA = "https://schema.org/";

const typeOf = ({ iri }: Partial<ItemType>) => iri?.replace(SCHEMA, "") ?? "Thing";

/** A linked item is named. Other objects have no terms of schema.org's inside. */
function marked({ env, types }: Site, value: Json): Json[] {
  if (!isObject(value)) return [value];
  if (!value["@id"]) return [];
  const type = types.findConcrete(asText(asList(value["@type"])[0]));
  const url = new URL(asText(value["@id"]), env.url).href;
  return [
    {
      "@type": type ? typeOf(type) : "DefinedTerm",
      name: asText(value.display_title ?? value.title),
      url,
    },
  ];
}

/** `frame` is the embedded frame that a visitor gets. */
export function markupOf(site: Site, type: ItemType, citation: Citation, frame: JsonObject) {
  const declared = Object.entries({ ...type.fields, ...type.calculated }).flatMap(
    ([name, { iri, kind }]) => {
      const given = asList(frame[name]).filter((value) => kind !== "link" || isObject(value));
      const values = given.flatMap((value) => marked(site, value));
      return iri?.startsWith(SCHEMA) && values.length > 0
        ? [[iri.slice(SCHEMA.length), values.length > 1 ? values : values[0]]]
        : [];
    },
  );
  const { title, identifier, url, description, version, day, publisher, authors } = citation;
  return {
    "@context": "https://schema.org",
    "@type": typeOf(type),
    ...Object.fromEntries(declared),
    name: title,
    identifier,
    url,
    ...(description && { description }),
    ...(type.cited && {
      version,
      datePublished: day,
      creditText: authors.join("; ") || publisher,
      publisher: { "@type": "Organization", name: publisher, url: `${site.env.url}/` },
    }),
  };
}
