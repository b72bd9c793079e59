import { readAuthorization } from "#features/accounts/authorization";
import { replying } from "#features/api/replies";
import { route } from "#features/api/router";

/** Calls the framed API without a web server. Redirects are not followed. */
export function apiClient(site, { authorization, address = "192.0.2.7" } = {}) {
  async function send(method, path, body, headers = {}) {
    const url = new URL(site.env.url + path);
    const raw = typeof body === "string" || body instanceof Uint8Array || body instanceof FormData;
    const request = new Request(url, {
      method,
      headers: {
        ...(body !== undefined &&
          !(body instanceof FormData) && { "content-type": "application/json" }),
        ...headers,
      },
      body: raw || body === undefined ? body : JSON.stringify(body),
    });
    const response = await replying(async () => {
      const caller = {
        address,
        userAgent: "Sample agent",
        ...(authorization && (await readAuthorization(site, authorization))),
      };
      return route({ site, caller, request, url });
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const json = /json/.test(response.headers.get("content-type") ?? "")
      ? JSON.parse(text)
      : undefined;
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      text,
      body: json,
      item: json?.["@graph"]?.[0],
    };
  }
  return {
    send,
    get: (path, headers) => send("GET", path, undefined, headers),
    post: (path, body, headers) => send("POST", path, body, headers),
    patch: (path, body, headers) => send("PATCH", path, body, headers),
    put: (path, body, headers) => send("PUT", path, body, headers),
    /** Creates an item, or fails the test with the reason. */
    async create(path, body) {
      const reply = await send("POST", path, body);
      if (reply.status !== 201) throw new Error(`POST ${path} gave ${reply.status}: ${reply.text}`);
      return reply.item;
    },
    titles: async (path) => (await send("GET", path)).body["@graph"].map((hit) => hit.title),
  };
}

export const withKey = (key) => ({ authorization: `ApiKey ${key}` });

/** The fields that a 422 complains of. */
export const faultyFields = (reply) => reply.body.errors.map(({ name }) => name.join("."));
