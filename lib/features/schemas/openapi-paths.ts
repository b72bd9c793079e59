// The operations that one type offers.

import type { JsonObject } from "#base/json";
import { inSentence, withArticle } from "#base/text";
import { urls } from "#base/urls";
import { FRAMES } from "#core/frames/frames";
import type { ItemType } from "#core/types/item-type";
import type { Operation, Parameter, Paths } from "./openapi-parts";
import {
  asJson,
  CHECK_ONLY,
  component,
  FLAG,
  IF_MATCH,
  NAME,
  query,
  replies,
  SEARCH,
  TEXT,
  WRITTEN,
} from "./openapi-parts";

export function pathsOf(type: ItemType): Paths {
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
    [
      "post",
      {
        ...(type.shared && {
          propose: "Propose new values to the curators, with an optional correction_reason",
        }),
        ...type.views?.write,
      },
    ],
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
        [CHECK_ONLY, query("update", "A row that names an existing record changes it.", FLAG)],
        replies(202, "The job.", WRITTEN),
        upload,
      ),
    },
    [`${collection}@@editable`]: {
      get: operation(
        "editable",
        "The hits that you may edit, as a table to import again with update=true",
        [
          query("format", "Default: xlsx. Any filter of a search works too.", {
            enum: ["xlsx", "csv"],
          }),
        ],
        replies(200, "The file.", { "*/*": {} }),
      ),
    },
    [`${collection}@@change-all`]: {
      post: operation(
        "change-all",
        "Set one field of the hits that you may edit, or discard them. Any filter of a search works",
        [CHECK_ONLY],
        replies(202, "The job.", WRITTEN),
        asJson({
          type: "object",
          properties: {
            field: TEXT,
            value: TEXT,
            discard: FLAG,
            records: { type: "array", items: TEXT },
          },
        }),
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
