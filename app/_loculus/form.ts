// Reads a form from the body. Its files go to disk as they arrive, since they can be gigabytes.
import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import { Refusal } from "#base/errors";
import { fileSize } from "#base/text";
import { sequencesOf } from "#catalogues/sequences/organisms/organisms";
import { bodyOf, type Call } from "#features/api/call";
import { TEXT_BYTES } from "#features/api/multipart";

const FORM_TYPE = /^(multipart\/form-data|application\/x-www-form-urlencoded)/i;

export interface Form {
  /** The query string's parameters, then the body's. */
  fields: URLSearchParams;
  /** Where each file lies, by the name of its part. */
  files: Record<string, string>;
}

async function receive(call: Call, form: Form, wanted: string[], folder: string): Promise<void> {
  const { site, request } = call;
  const limit =
    wanted.length > 0 ? sequencesOf(site).settings.uploadBytes : site.settings.limits.bodyBytes;
  const writes: Promise<unknown>[] = [];
  let fault: unknown;
  try {
    const parser = busboy({
      headers: { "content-type": request.headers.get("content-type") ?? "" },
      limits: { fields: 100, files: 100 },
    });
    let size = 0;
    parser.on("field", (name, value) => {
      size += value.length;
      if (size < TEXT_BYTES) form.fields.append(name, value);
      else fault ??= new Refusal(413, `The form has more than ${fileSize(TEXT_BYTES)} of text.`);
    });
    parser.on("file", (name, stream, { filename }) => {
      if (form.files[name] && wanted.includes(name))
        fault ??= new Refusal(400, `Send one ${name}, not several.`);
      // A browser sends a part without a file name for an input that was left empty.
      if (!wanted.includes(name) || !filename || fault)
        return void stream.on("error", () => {}).resume();
      const path = join(folder, name);
      form.files[name] = path;
      writes.push(
        pipeline(stream, createWriteStream(path)).catch((error) => parser.destroy(error)),
      );
    });
    await pipeline(bodyOf(request, limit), parser);
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "ENOSPC")
      throw new Refusal(503, "The server has no room for this upload.");
    throw error instanceof Refusal
      ? error
      : new Refusal(400, "The form in the body is malformed, or broke off.");
  } finally {
    await Promise.all(writes);
  }
  if (fault) throw fault;
}

/** Keeps the files of the `wanted` parts for as long as `use` runs. */
export async function withForm<T>(
  call: Call,
  wanted: string[],
  use: (form: Form) => Promise<T>,
): Promise<T> {
  const form: Form = { fields: new URLSearchParams(call.url.search), files: {} };
  if (!call.request.body || !FORM_TYPE.test(call.request.headers.get("content-type") ?? ""))
    return use(form);
  const folder = wanted.length > 0 ? await mkdtemp(join(tmpdir(), "accessio-upload-")) : "";
  try {
    await receive(call, form, wanted, folder);
    return await use(form);
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
