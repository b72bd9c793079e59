// The pages use the same routes as scripts do, signed in by their cookie.

import { upload } from "#app/_components/form/upload";
import { asText, isObject, type Json, type JsonObject } from "#base/json";
import { sequenceUrls } from "#catalogues/sequences/addresses";

export interface Reply<T = Json> {
  body?: T;
  /** Why nothing was done, and the parameter that it is about. */
  problem?: { message: string; field?: string };
}

const UNREACHABLE = "The server could not be reached. What you entered is still here; try again.";

function toReply<T>(body: Json): Reply<T> {
  const { detail, description, field }: JsonObject = isObject(body) ? body : {};
  const message = asText(detail ?? description);
  return message ? { problem: { message, field: asText(field) } } : { body: body as T };
}

export async function callProtocol<T = Json>(
  method: string,
  path: string,
  body?: object,
): Promise<Reply<T>> {
  try {
    const response = await fetch(sequenceUrls.protocol(path), {
      method,
      headers: { "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    return response.status === 204 ? {} : toReply(await response.json());
  } catch {
    return { problem: { message: UNREACHABLE } };
  }
}

export async function sendFiles(
  path: string,
  parts: Record<string, string | Blob | undefined>,
  onProgress: (done: number, total: number) => void = () => {},
): Promise<Reply> {
  const form = new FormData();
  for (const [name, part] of Object.entries(parts)) if (part) form.set(name, part);
  return toReply(await upload<Json>(sequenceUrls.protocol(path), form, onProgress));
}
