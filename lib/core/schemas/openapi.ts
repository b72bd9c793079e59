// The framed API as an OpenAPI 3.1 document, made from the types.
import { SYSTEM } from "../access/caller";
import { FRAMES } from "../frames/frames";
import type { Site } from "../site";
import { inSentence, withArticle } from "../text";
import type { ItemType } from "../types/item-type";
import { asObjects, isObject, type JsonObject, pick } from "../types/json";
import { urls } from "../urls";
import { profileOf } from "./profile";

export type Parameter = {
  name: string;
  in: "query" | "path" | "header";
  description: string;
  required?: boolean;
  schema: JsonObject;
};

export type Operation = {
  operationId: string;
  summary: string;
  tags: string[];
  parameters: Parameter[];
  requestBody?: JsonObject;
  responses: Record<string, { description: string; content?: JsonObject }>;
};

export type Paths = Record<string, Record<string, Operation>>;

const TEXT = { type: "string" };
const FLAG = { type: "boolean" };
const query = (name: string, description: string, schema: JsonObject = TEXT): Parameter => ({
  name,
  in: "query",
  description,
  schema,
});
const component = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const asJson = (schema: JsonObject) => ({ "application/json": { schema } });

const NAME: Parameter = {
  name: "name",
  in: "path",
  required: true,
  description: "Its accession, name, alias or uuid.",
  schema: TEXT,
};
const CHECK_ONLY = query("check_only", "Validate, and store nothing.", FLAG);
const IF_MATCH: Parameter = {
  name: "If-Match",
  in: "header",
  description: "The ETag that was read; a stale one gives 412.",
  schema: TEXT,
};
const TYPE = query("type", "A type, subtypes included.");
const SEARCH = [
  query("q", "Words that must all be found."),
  query("sort", "A field; a leading - reverses it."),
  query("field", "Cuts each hit down to these paths.", { type: "array", items: TEXT }),
  query("from", "How many hits to skip.", { type: "integer", minimum: 0 }),
  query("limit", "How many hits to give, or all. Default: 25."),
  query("frame", "The form of each hit.", { enum: ["embedded", "object", "raw"] }),
];

const replies = (
  code: number,
  description: string,
  content: JsonObject = asJson({ type: "object" }),
): Operation["responses"] => ({
  [code]: { description, content },
  default: { description: "A refusal.", content: asJson(component("Error")) },
});

const WRITTEN = asJson(component("Result"));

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
    [type.name]: { type: "object", description: type.description, properties },
    [`${type.name}Input`]: { ...patch, required: profile.required ?? [] },
    [`${type.name}Patch`]: patch,
  };
}

function pathsOf(type: ItemType): Paths {
  const [collection, noun] = [urls.collection(type), withArticle(inSentence(type.title))];
  const item = `${collection}{name}/`;
  const operation = (
    verb: string,
    summary: string,
    parameters: Parameter[],
    responses: Operation["responses"],
    content?: JsonObject,
  ): Operation => ({
    operationId: `${verb}-${type.name}`,
    summary,
    tags: [type.plural],
    parameters,
    responses,
    ...(content && { requestBody: { content } }),
  });
  const body = (suffix: string) => asJson(component(type.name + suffix));
  const filters = Object.entries(type.facets).map(([path, title]) =>
    query(path, `Filter by ${inSentence(title)}. Any other field works too.`),
  );
  const reason = asJson({ type: "object", properties: { reason: TEXT } });
  const paths: Paths = {
    [collection]: {
      get: operation(
        "list",
        `Search ${inSentence(type.plural)}`,
        [...SEARCH, ...filters],
        replies(200, "The hits. None is a 404 with the same body.", asJson(component("Search"))),
      ),
    },
    [item]: {
      get: operation(
        "read",
        `Read ${noun}`,
        [
          NAME,
          query("frame", "Its form. Default: page.", { enum: [...FRAMES] }),
          query("version", "A version's number.", { type: "integer" }),
        ],
        replies(
          200,
          "The item. Links are paths in the object frame, and may be objects in the embedded and page frames.",
          asJson(component(type.name)),
        ),
      ),
    },
    ...Object.fromEntries(
      type.workflow.transitions.map(({ name, label, from, to }) => [
        `${item}@@${name}`,
        {
          post: operation(
            name,
            `${label}: from ${from.join(" or ")} to ${to}`,
            [NAME, IF_MATCH, CHECK_ONLY],
            replies(200, "The item afterwards.", WRITTEN),
            reason,
          ),
        },
      ]),
    ),
  };
  for (const [method, views] of [
    ["get", type.views?.read],
    ["post", type.views?.write],
  ] as const) {
    for (const [name, summary] of Object.entries(views ?? {})) {
      const path = `${item}@@${name}`;
      paths[path] = {
        ...paths[path],
        [method]: operation(
          `${method}-${name}`,
          summary,
          [NAME],
          replies(200, "Done.", { "*/*": {} }),
        ),
      };
    }
  }
  if (type.managed) return paths;
  const upload = {
    "multipart/form-data": {
      schema: {
        type: "object",
        properties: { file: { type: "string", contentMediaType: "application/octet-stream" } },
      },
    },
  };
  return {
    ...paths,
    [collection]: {
      ...paths[collection],
      post: operation(
        "create",
        `Create ${noun}`,
        [CHECK_ONLY],
        replies(201, "The new item.", WRITTEN),
        body("Input"),
      ),
    },
    [item]: {
      ...paths[item],
      patch: operation(
        "change",
        `Change some properties of ${noun}`,
        [
          NAME,
          IF_MATCH,
          CHECK_ONLY,
          query("delete_fields", "Properties to remove, separated by commas."),
        ],
        replies(200, "The item afterwards.", WRITTEN),
        body("Patch"),
      ),
      put: operation(
        "replace",
        `Replace the properties of ${noun}`,
        [NAME, IF_MATCH, CHECK_ONLY],
        replies(200, "The item afterwards.", WRITTEN),
        body("Input"),
      ),
      delete: operation(
        "delete",
        `Delete ${noun}`,
        [NAME, query("purge", "Erase an item that is already deleted.", FLAG)],
        replies(200, "Done.", WRITTEN),
      ),
    },
    [`${collection}@@import`]: {
      post: operation(
        "import",
        `Import ${inSentence(type.plural)} from a file`,
        [CHECK_ONLY],
        replies(202, "The job.", WRITTEN),
        upload,
      ),
    },
    [`${collection}@@template`]: {
      get: operation(
        "template",
        "An empty table to fill in",
        [query("format", "Default: xlsx.", { enum: ["xlsx", "csv", "tsv"] })],
        replies(200, "The file.", { "*/*": {} }),
      ),
    },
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
