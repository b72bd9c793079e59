// The JSON-LD context and the ontology behind it, made from the types.
import { notFound } from "#base/errors";
import { isSame, type JsonObject } from "#base/json";
import { quoted } from "#base/text";
import { urls } from "#base/urls";
import { CONTEXT } from "#core/frames/page-frame";
import type { Site } from "#core/site";
import type { ItemType, Sheet } from "#core/types/item-type";
import { locate } from "#core/types/paths";
import { ITEM, snakeCase } from "#core/types/registry";
import type { Field, FieldKind } from "#core/types/shape";

const PREFIXES = {
  owl: "http://www.w3.org/2002/07/owl#",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  xsd: "http://www.w3.org/2001/XMLSchema#",
  schema: "https://schema.org/",
};

const DATATYPES: Partial<Record<FieldKind, string>> = {
  link: "@id",
  url: "@id",
  date: "xsd:date",
  integer: "xsd:integer",
  number: "xsd:double",
  boolean: "xsd:boolean",
};

interface Term {
  label: string;
  comment?: string;
  definition: JsonObject;
}

const term = (label: string, id: string, type?: string): Term => ({
  label,
  definition: { "@id": id, ...(type && { "@type": type }) },
});

/** Reports and the trappings of a search are data about a reply, and are kept whole as JSON. */
const opaque = (name: string, label: string) => [name, term(label, name, "@json")] as const;

const COMMON: Record<string, Term> = {
  title: term("Title", "schema:name"),
  accession: term("Accession", "schema:identifier"),
  version: term("Version", "schema:version", "xsd:integer"),
  status: term("Status", "schema:creativeWorkStatus"),
  date_created: term("Created", "schema:dateCreated", "xsd:dateTime"),
  date_modified: term("Last changed", "schema:dateModified", "xsd:dateTime"),
  ...Object.fromEntries([
    opaque("audit", "Audit findings"),
    opaque("validation-errors", "Validation errors"),
    opaque("aggregated-items", "Aggregated items"),
    opaque("facets", "Facets"),
    opaque("filters", "Filters"),
    opaque("columns", "Columns"),
    opaque("sort", "Order"),
  ]),
};

function fieldTerm(site: Site, name: string, field: Field): Term {
  const isIri = field.vocabulary && site.types.vocabulary(field.vocabulary).linked;
  // Its keys are people's own, and must not be read as terms.
  const isMap = field.kind === "object" && !field.fields;
  const datatype = isIri ? "@id" : isMap ? "@json" : DATATYPES[field.kind];
  const { definition } = term(field.label, field.iri ?? name, datatype);
  const members = Object.entries(field.fields ?? {}).map(([key, member]) => [
    key,
    fieldTerm(site, key, member).definition,
  ]);
  return {
    label: field.label,
    comment: field.hint,
    definition: { ...definition, ...(field.fields && { "@context": Object.fromEntries(members) }) },
  };
}

/** Its texts stay texts, whatever their names mean in other types. */
function sheetTerm(name: string, { label, fields }: Sheet): Term {
  const texts = Object.entries(fields).filter(([, { kind }]) => !DATATYPES[kind]);
  const members = Object.fromEntries(texts.map(([key]) => [key, { "@id": key }]));
  return { label, definition: { "@id": name, "@context": members } };
}

function termsOf(site: Site, type: ItemType): [string, Term][] {
  const calculated = Object.entries(type.calculated)
    .filter(([name]) => !name.includes("."))
    .map(([name, { label, iri = name }]): [string, Term] => {
      const hop = locate(site.types, type, name);
      const datatype =
        hop?.kind === "object"
          ? "@json"
          : hop?.source === "column" && hop.kind === "date"
            ? "xsd:dateTime"
            : DATATYPES[hop?.kind ?? "text"];
      return [name, term(label, iri, datatype)];
    });
  const fields = Object.entries(type.fields).map(([name, field]): [string, Term] => [
    name,
    fieldTerm(site, name, field),
  ]);
  const sheets = Object.entries(type.sheets ?? {}).map(([name, sheet]): [string, Term] => [
    name,
    sheetTerm(name, sheet),
  ]);
  return [...fields, ...calculated, ...sheets].filter(([name]) => !(name in COMMON));
}

function build(site: Site) {
  const terms = new Map(Object.entries(COMMON));
  const classes: JsonObject = {};
  for (const type of site.types.all) {
    const own = termsOf(site, type);
    for (const [name, each] of own) if (!terms.has(name)) terms.set(name, each);
    // Where a name means something else in this type than in the first that used it.
    const differing = own.filter(
      ([name, { definition }]) => !isSame(terms.get(name)?.definition, definition),
    );
    if (differing.length > 0)
      classes[type.name] = {
        "@id": type.name,
        "@context": Object.fromEntries(
          differing.map(([name, { definition }]) => [name, definition]),
        ),
      };
  }
  const context: JsonObject = {
    "@version": 1.1,
    "@vocab": site.env.url + CONTEXT,
    ...PREFIXES,
    ...Object.fromEntries(
      ["rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:seeAlso", "rdfs:range"].map((name) => [
        name,
        { "@type": "@id" },
      ]),
    ),
    defines: { "@reverse": "rdfs:isDefinedBy", "@container": "@index" },
    ...Object.fromEntries([...terms].map(([name, { definition }]) => [name, definition])),
    ...classes,
  };
  return { context, terms };
}

function definitions(site: Site, terms: Map<string, Term>): Record<string, JsonObject> {
  const iri = (name: string) => site.env.url + CONTEXT + name;
  const classes = [...site.types.all, ...site.types.abstract].map(
    ({ name, title, description }) => {
      const concrete = site.types.findConcrete(name);
      const parents =
        name === ITEM.name
          ? ["schema:Thing"]
          : [iri(concrete?.lineage[1] ?? ITEM.name), ...(concrete?.iri ? [concrete.iri] : [])];
      return [
        name,
        {
          "@id": iri(name),
          "@type": "owl:Class",
          "rdfs:label": title,
          "rdfs:comment": description,
          "rdfs:subClassOf": parents,
          "rdfs:seeAlso": urls.profile(snakeCase(name)),
        },
      ];
    },
  );
  const properties = [...terms].map(([name, { label, comment, definition }]) => [
    name,
    {
      "@id": iri(name),
      ...(definition["@id"] !== name && { "rdfs:subPropertyOf": definition["@id"] }),
      "@type": "rdf:Property",
      "rdfs:label": label,
      ...(comment && { "rdfs:comment": comment }),
      ...(String(definition["@type"]).startsWith("xsd:") && { "rdfs:range": definition["@type"] }),
    },
  ]);
  return Object.fromEntries([...classes, ...properties]);
}

export function readTerms(site: Site, name?: string): JsonObject {
  const { context, terms } = build(site);
  const defines = definitions(site, terms);
  if (name === undefined)
    return { "@context": context, "@id": site.env.url + CONTEXT, "@type": "owl:Ontology", defines };
  if (!Object.hasOwn(defines, name)) throw notFound(`There is no term ${quoted(name)}.`);
  return { "@context": CONTEXT, ...defines[name] };
}
