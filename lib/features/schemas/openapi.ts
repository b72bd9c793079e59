// The framed API as an OpenAPI 3.1 document, made from the types.

import { asObjects, isObject, type JsonObject, pick } from "#base/json";
import { SYSTEM } from "#core/access/caller";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import type { Parameter, Paths } from "./openapi-parts";
import { asJson, component, NAME, replies, SEARCH, TEXT, TYPE } from "./openapi-parts";
import { pathsOf } from "./openapi-paths";
import { profileOf } from "./profile";

/** The schema of a value whose links or terms are embedded along `paths`. An empty path ends here. */
function embedding(schema: JsonObject, paths: string[]): JsonObject {
  const { items, properties } = schema;
  if (paths.length === 0) return schema;
  if (isObject(items)) return { ...schema, items: embedding(items, paths) };
  // A link whose target is hidden stays a path.
  if (schema.linkTo || schema.linkFrom || schema.vocabulary)
    return { ...schema, type: ["string", "object"] };
  if (!isObject(properties)) return schema;
  const inside = Object.entries(properties).map(([name, property]) => {
    const onward = paths
      .filter((path) => `${path}.`.startsWith(`${name}.`))
      .map((path) => path.slice(name.length + 1));
    return [name, isObject(property) ? embedding(property, onward) : property];
  });
  return { ...schema, properties: Object.fromEntries(inside) };
}

/** What may be sent is the profile without its calculated properties. */
function schemasOf(site: Site, type: ItemType): JsonObject {
  const profile = profileOf(site, SYSTEM, type);
  const properties = asObjects(profile.properties)[0] ?? {};
  const submittable = pick(
    properties,
    (name) => !(isObject(properties[name]) && properties[name].calculatedProperty),
  );
  const patch = {
    type: "object",
    description: type.description,
    additionalProperties: false,
    properties: submittable,
  };
  return {
    [type.name]: embedding(
      { type: "object", description: type.description, properties },
      type.embedded,
    ),
    [`${type.name}Input`]: { ...patch, required: profile.required ?? [] },
    [`${type.name}Patch`]: patch,
  };
}

const GENERAL = "General";

function generalPaths(): Paths {
  const id: Parameter = {
    ...NAME,
    description: "The uuid, accession or alias of an item of any type.",
  };
  const read = (
    operationId: string,
    summary: string,
    parameters: Parameter[] = [],
    content?: JsonObject,
  ) => ({
    get: {
      operationId,
      summary,
      tags: [GENERAL],
      parameters,
      responses: replies(200, "Found.", content),
    },
  });
  const views = {
    links: "The items that link to an item",
    "revision-history": "Each earlier state of an item",
    "change-log": "Who changed what, and when",
    related: "Related items in other catalogues",
    audit: "Findings about an item's quality",
    "validation-errors": "How an item fails today's schema",
    "aggregated-items": "Values gathered from an item's embedded frame",
  };
  return {
    "/search/": read("search", "Search everything", [TYPE, ...SEARCH], asJson(component("Search"))),
    "/report.tsv": read(
      "report",
      "Every hit of a search, as a table",
      [{ ...TYPE, required: true }, ...SEARCH.slice(0, 3)],
      { "text/tsv": {} },
    ),
    ...Object.fromEntries(
      Object.entries(views).map(([view, summary]) => [
        `/{name}/@@${view}`,
        read(view, summary, [id]),
      ]),
    ),
    "/{name}/@@download": read("download", "An item's main file", [id], { "*/*": {} }),
    "/{name}/@@cite": read("cite", "A citation: ?format=text, bibtex, ris or datacite", [id], {
      "*/*": {},
    }),
    "/@@feed": read("feed", "Releases in order, after the cursor in ?after="),
    "/profiles/": read("profiles", "The JSON Schema of every type"),
    "/terms/": read("terms", "The JSON-LD context and ontology"),
    "/counts": read("counts", "How many items of each type you may read"),
    "/health": read("health", "200 when ready, 503 while the database is away"),
  };
}

const objects = { type: "array", items: { type: "object" } };

const SHARED_SCHEMAS: JsonObject = {
  Result: {
    type: "object",
    properties: { status: { const: "success" }, "@graph": { type: "array" } },
  },
  Search: {
    type: "object",
    properties: { total: { type: "integer" }, "@graph": objects, facets: objects, next: TEXT },
  },
  Error: {
    type: "object",
    properties: {
      status: { const: "error" },
      code: { type: "integer" },
      title: TEXT,
      description: TEXT,
      errors: objects,
    },
  },
};

export function readOpenApi(site: Site, title: string) {
  const { all } = site.types;
  const paths: Paths = Object.assign(generalPaths(), ...all.map(pathsOf));
  const schemas: JsonObject = Object.assign(
    {},
    SHARED_SCHEMAS,
    ...all.map((type) => schemasOf(site, type)),
  );
  return {
    openapi: "3.1.0",
    info: {
      title: `${title} API`,
      version: "1",
      description: "Send Accept: application/json, or credentials, to get JSON in place of a page.",
    },
    servers: [{ url: site.env.url }],
    tags: [
      {
        name: GENERAL,
        description: "Search, reports, schemas, and the views that every item has.",
      },
      ...all.map(({ plural, description }) => ({ name: plural, description })),
    ],
    security: [{}, { accessKey: [] }, { itemKey: [] }],
    paths,
    components: {
      schemas,
      securitySchemes: {
        accessKey: {
          type: "http",
          scheme: "basic",
          description: "An access key's id and secret, from the account page.",
        },
        itemKey: {
          type: "apiKey",
          in: "header",
          name: "Authorization",
          description: "`ApiKey` and the key of one record.",
        },
      },
    },
  };
}
