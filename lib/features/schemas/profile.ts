// Each type as a JSON Schema, with the keywords that SnoVault's clients read.
import { z } from "zod";
import { notFound } from "#base/errors";
import { isObject, isSame, type Json, type JsonObject, pick } from "#base/json";
import { quoted } from "#base/text";
import { urls } from "#base/urls";
import { type Caller, isAdministrator } from "#core/access/caller";
import { schemaVersionOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { AbstractType, Calculated, ItemType } from "#core/types/item-type";
import { locate } from "#core/types/paths";
import { ITEM, snakeCase } from "#core/types/registry";
import type { Field, FieldKind, Fields } from "#core/types/shape";
import { statusesOf } from "#core/types/workflow";
import { ACCESSION_PATTERN } from "#core/write/identity";

type Keywords = Record<string, Json | undefined>;

/** One client tests only whether a keyword is there, so a false one is left out. */
const present = (keywords: Keywords): JsonObject =>
  Object.fromEntries(
    Object.entries(keywords).filter(
      (entry): entry is [string, Json] =>
        entry[1] !== undefined && (entry[1] !== false || entry[0] === "default"),
    ),
  );

const OUTPUT_ONLY = { calculatedProperty: true, notSubmittable: true };

const guard = (caller: Caller) => ({
  permission: "import_items",
  readonly: !isAdministrator(caller),
});

function plainSchema(field: Field): JsonObject {
  const generated: unknown = z.toJSONSchema(field.schema, { io: "output", unrepresentable: "any" });
  const { $schema: _, ...schema } = isObject(generated) ? generated : { $schema: "" };
  return schema;
}

function fieldSchema(field: Field, caller: Caller, inside: JsonObject = {}): JsonObject {
  const whole = plainSchema(field);
  const entry = present({
    ...(field.many && isObject(whole.items) ? whole.items : whole),
    ...(field.fields && objectSchema(field.fields, caller, inside)),
    linkTo: field.linkTo,
    vocabulary: field.vocabulary,
    uniqueKey: field.unique,
    attachment: field.kind === "file",
  });
  return present({
    title: field.label,
    description: field.hint,
    ...(field.many ? { ...whole, uniqueItems: true, items: entry } : entry),
    default: typeof field.default === "function" ? undefined : field.default,
    serverDefault: field.serverDefault && "userid",
    writeOnly: field.visibility === "sealed",
    ...(field.guarded && guard(caller)),
    ...(field.computed && OUTPUT_ONLY),
  });
}

/** `calculated` holds the schemas of calculated properties by their dotted names from here on. */
function objectSchema(
  fields: Fields,
  caller: Caller,
  calculated: JsonObject,
): { properties: JsonObject; required: string[] } {
  const below = (name: string) =>
    Object.fromEntries(
      Object.entries(calculated).flatMap(([key, schema]) =>
        key.startsWith(`${name}.`) ? [[key.slice(name.length + 1), schema]] : [],
      ),
    );
  const entries = Object.entries(fields);
  return {
    properties: {
      ...pick(calculated, (name) => !name.includes(".")),
      ...Object.fromEntries(
        entries.map(([name, field]) => [name, fieldSchema(field, caller, below(name))]),
      ),
    },
    required: entries
      .filter(([, field]) => field.required && !field.when && field.default === undefined)
      .map(([name]) => name),
  };
}

const JSON_TYPES: Partial<Record<FieldKind, string>> = {
  integer: "integer",
  number: "number",
  boolean: "boolean",
  object: "object",
};

function calculatedSchema(
  calculated: Pick<Calculated, "label" | "kind" | "many"> & { linkFrom?: string },
): JsonObject {
  const { label, kind = "text", many, linkFrom } = calculated;
  const entry = present({ type: JSON_TYPES[kind] ?? "string", linkFrom });
  return {
    title: label,
    ...(many || linkFrom ? { type: "array", items: entry } : entry),
    ...OUTPUT_ONLY,
  };
}

function commonProperties(type: ItemType, caller: Caller): JsonObject {
  const chosen = { type: "string", ...guard(caller) };
  return {
    uuid: present({ title: "UUID", ...chosen, serverDefault: "uuid4", requestMethod: "POST" }),
    ...(type.accession && {
      accession: present({
        title: "Accession",
        ...chosen,
        pattern: ACCESSION_PATTERN.source,
        uniqueKey: "accession",
        serverDefault: "accession",
        accessionType: type.accession.letters,
      }),
    }),
    status: {
      title: "Status",
      type: "string",
      enum: statusesOf(type.workflow),
      default: type.workflow.initial,
    },
    date_created: present({ title: "Created", ...chosen, serverDefault: "now" }),
    schema_version: {
      title: "Schema version",
      type: "string",
      default: String(schemaVersionOf(type)),
      requestMethod: [],
    },
  };
}

const COMMON_CALCULATED: Record<string, Parameters<typeof calculatedSchema>[0]> = {
  "@id": { label: "Address" },
  "@type": { label: "Type", many: true },
  title: { label: "Title" },
  display_title: { label: "Title in lists" },
  version: { label: "Version", kind: "integer" },
  date_modified: { label: "Last changed" },
};

const titled = (titles: Record<string, string>) =>
  Object.fromEntries(Object.entries(titles).map(([path, title]) => [path, { title }]));

function concreteProfile(site: Site, type: ItemType, caller: Caller) {
  const calculated = Object.entries({ ...COMMON_CALCULATED, ...type.calculated }).map(
    ([name, each]) => [name, calculatedSchema(each)],
  );
  const sheets = Object.entries(type.sheets ?? {}).map(([name, { label, fields }]) => [
    name,
    { title: label, type: "object", ...objectSchema(fields, caller, {}), ...OUTPUT_ONLY },
  ]);
  const { properties, required } = objectSchema(
    type.fields,
    caller,
    Object.fromEntries([...calculated, ...sheets]),
  );
  const scope = type.scope && properties[type.scope];
  if (isObject(scope)) scope.linkSubmitsFor = true;
  const keys = Object.keys(type.fields).filter(
    (name) => type.fields[name]?.unique && locate(site.types, type, name),
  );
  return {
    required,
    additionalProperties: false,
    identifyingProperties: ["uuid", ...(type.accession ? ["accession"] : []), ...keys],
    properties: { ...commonProperties(type, caller), ...properties },
    facets: titled({ ...type.facets, status: "Status" }),
    columns: titled(type.columns),
  };
}

/** An abstract type has what all of its subtypes have. */
function sharedProfile(profiles: ReturnType<typeof concreteProfile>[]) {
  const [first] = profiles;
  const inAll = (part: "required" | "identifyingProperties") =>
    first?.[part].filter((name) => profiles.every((profile) => profile[part].includes(name))) ?? [];
  const shared = (part: "properties" | "facets" | "columns") =>
    pick(first?.[part] ?? {}, (name) => profiles.every((profile) => name in profile[part]));
  const agreed = Object.entries(shared("properties")).map(([name, schema]) => [
    name,
    isObject(schema)
      ? pick(schema, (keyword) =>
          profiles.every(
            ({ properties }) =>
              isObject(properties[name]) && isSame(properties[name][keyword], schema[keyword]),
          ),
        )
      : schema,
  ]);
  return {
    required: inAll("required"),
    identifyingProperties: inAll("identifyingProperties"),
    properties: Object.fromEntries(agreed),
    facets: shared("facets"),
    columns: shared("columns"),
  };
}

const addressOf = (name: string) => urls.profile(snakeCase(name));

export function profileOf(site: Site, caller: Caller, type: AbstractType): JsonObject {
  const concrete = site.types.findConcrete(type.name);
  const subtypes = site.types.concrete(type.name);
  const parent = concrete?.lineage[1] ?? (type.name === ITEM.name ? undefined : ITEM.name);
  return present({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    id: addressOf(type.name),
    $id: addressOf(type.name),
    "@type": ["JSONSchema"],
    title: type.title,
    description: type.description,
    type: "object",
    ...(concrete
      ? concreteProfile(site, concrete, caller)
      : sharedProfile(subtypes.map((subtype) => concreteProfile(site, subtype, caller)))),
    mixinProperties: [],
    "rdfs:subClassOf": parent && addressOf(parent),
    children: concrete ? [] : subtypes.map(({ name }) => name),
  });
}

const withAbstractness = (site: Site, caller: Caller, type: AbstractType) => ({
  ...profileOf(site, caller, type),
  isAbstract: !site.types.findConcrete(type.name),
});

/** Only schemas go in the index: one client takes every value for one. */
export function readProfiles(site: Site, caller: Caller): JsonObject {
  return Object.fromEntries(
    [...site.types.all, ...site.types.abstract].map((type) => [
      type.name,
      withAbstractness(site, caller, type),
    ]),
  );
}

export function readProfile(site: Site, caller: Caller, fileName: string): JsonObject {
  const type = site.types.find(fileName.replace(/\.json$/, ""));
  if (!type) throw notFound(`There is no profile ${quoted(fileName)}.`);
  return withAbstractness(site, caller, type);
}
