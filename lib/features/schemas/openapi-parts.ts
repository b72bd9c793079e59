// What the operations of the OpenAPI document are made of.

import type { JsonObject } from "#base/json";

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

export const TEXT = { type: "string" };
export const FLAG = { type: "boolean" };
export const query = (name: string, description: string, schema: JsonObject = TEXT): Parameter => ({
  name,
  in: "query",
  description,
  schema,
});
export const component = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const asJson = (schema: JsonObject) => ({ "application/json": { schema } });

export const NAME: Parameter = {
  name: "name",
  in: "path",
  required: true,
  description: "Its accession, name, alias or uuid.",
  schema: TEXT,
};
export const CHECK_ONLY = query("check_only", "Validate, and store nothing.", FLAG);
export const IF_MATCH: Parameter = {
  name: "If-Match",
  in: "header",
  description: "The ETag that was read; a stale one gives 412.",
  schema: TEXT,
};
export const TYPE = query("type", "A type, subtypes included.");
export const SEARCH = [
  query("q", "Words that must all be found."),
  query("sort", "A field; a leading - reverses it."),
  query("field", "Cuts each hit down to these paths.", { type: "array", items: TEXT }),
  query("from", "How many hits to skip.", { type: "integer", minimum: 0 }),
  query("limit", "How many hits to give, or all. Default: 25."),
  query("frame", "The form of each hit.", { enum: ["embedded", "object", "raw"] }),
];

export const replies = (
  code: number,
  description: string,
  content: JsonObject = asJson({ type: "object" }),
): Operation["responses"] => ({
  [code]: { description, content },
  default: { description: "A refusal.", content: asJson(component("Error")) },
});

export const WRITTEN = asJson(component("Result"));
