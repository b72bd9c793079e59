// A write's input, from a JSON body or from a multipart form that carries files.

import { own } from "#base/collections";
import { FormatError, invalidField } from "#base/errors";
import { kindOf } from "#core/files/kinds";
import { stageUpload } from "#core/files/uploads";
import type { Input } from "#core/types/change";
import type { ItemType } from "#core/types/item-type";
import { allFields, type Field } from "#core/types/shape";
import type { Version } from "#core/types/version";
import { consultOutside } from "#features/outside/outside-links";
import { readJsonBody } from "#formats/json-body";
import { readPublications } from "#formats/publications";
import { type Call, readBody } from "./call";
import { isMultipart, readForm, TEXT_BYTES } from "./multipart";

/** An object, or a list of them, is written as JSON. Any other list repeats its field. */
async function fromText({ site }: Call, name: string, field: Field | undefined, text: string) {
  if (field?.linkTo && site.types.findConcrete(field.linkTo)?.outside)
    return field.many ? readPublications(text) : text;
  if (!text.trim() || (field?.kind !== "object" && !(field?.many && text.startsWith("["))))
    return text;
  try {
    return await readJsonBody(text, site.settings.limits);
  } catch (error) {
    throw error instanceof FormatError
      ? invalidField(name, `${name} must be JSON. ${error.message}`)
      : error;
  }
}

/** A part named `files.file` adds an entry to the list `files`, with that file in it. */
async function fromFile({ site, caller }: Call, type: ItemType, name: string, file: File) {
  if (!allFields(type.fields).some(([path, { kind }]) => path === name && kind === "file"))
    throw invalidField(name, `${type.plural} take no file named ${name}`);
  const staged = await stageUpload(site, caller, {
    type: type.name,
    field: name,
    fileName: file.name,
    body: file.stream(),
  });
  const [, member] = name.split(".");
  return member ? { [member]: staged } : staged;
}

async function readMultipart(call: Call, type: ItemType): Promise<Input> {
  const { site } = call;
  const limits = allFields(type.fields).map(([, field]) =>
    field.accept ? kindOf(site, field).limit(site.settings) : 0,
  );
  const input = new Map<string, unknown>();
  for (const [part, value] of await readForm(
    call,
    Math.max(site.settings.limits.bodyBytes, Math.max(...limits) + TEXT_BYTES),
  )) {
    const name = typeof value === "string" ? part : (part.split(".")[0] ?? "");
    const field = own(type.fields, name);
    if (!field?.many && input.has(name)) throw invalidField(name, `${name} is given twice`);
    const read =
      typeof value === "string"
        ? await fromText(call, name, field, value)
        : await fromFile(call, type, part, value);
    input.set(name, field?.many ? ([] as unknown[]).concat(input.get(name) ?? [], read) : read);
  }
  return Object.fromEntries(input);
}

/** Only a type with a file field takes a form. The caller must have been checked, as this can be slow. */
export async function readInput(call: Call, type: ItemType, stored?: Version): Promise<Input> {
  const takesForm =
    isMultipart(call) && allFields(type.fields).some(([, { kind }]) => kind === "file");
  const input = await (takesForm ? readMultipart(call, type) : readBody(call));
  return consultOutside(call.site, call.caller, type, input, stored);
}
