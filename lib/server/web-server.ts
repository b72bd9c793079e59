import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { asRefusal } from "#base/errors";
import { log, requestIds } from "#base/log";
import { LOCULUS_ROUTE } from "#catalogues/sequences/addresses";
import type { Site } from "#core/site";
import { INERT, POLICY } from "#features/api/replies";
import { countRequest } from "#features/api/request-limit";
import { root } from "../../bin/install.js";
import { answerDirectly, direct } from "./direct";
import { responses } from "./encoding";
import { pagePolicy, securityHeaders } from "./headers";
import { CLIENT_ADDRESS, clientAddress, FRAMES_ROUTE, isForApi, REQUESTED_URL } from "./negotiate";

/** Gigabytes take a while over a slow line. */
const UPLOAD_TIMEOUT_MS = 3_600_000;
const CLOSE_TIMEOUT_MS = 5000;
const REQUEST_ID = "x-request-id";

export interface Address {
  host: string;
  port: number;
}

export async function listen(server: Server, { host, port }: Address): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const code = error instanceof Error && "code" in error ? error.code : undefined;
    if (code === "EADDRINUSE")
      throw new Error(
        `Port ${port} is taken. Stop what is using it, or choose another with --port.`,
      );
    if (code === "EACCES")
      throw new Error(`This user may not listen on port ${port}. Choose another with --port.`);
    throw new Error(`Cannot listen on ${host} (${code}). Check --host.`);
  }
}

/** Tells the application who is calling, and sends API requests to their one route. */
function route(site: Site, request: IncomingMessage): void {
  const { headers, method = "GET" } = request;
  const { trustedProxies } = site.settings;
  const path = request.url?.startsWith("/") ? request.url : "/";
  headers[REQUESTED_URL] = path;
  headers[CLIENT_ADDRESS] = clientAddress(
    request.socket.remoteAddress ?? "",
    headers["x-forwarded-for"],
    trustedProxies,
  );
  if (trustedProxies === 0) delete headers["x-forwarded-host"];
  delete headers["x-forwarded-proto"];
  if (isForApi(method, new URL(site.env.url + path), headers)) request.url = FRAMES_ROUTE;
}

/** Counts a request by its address. The two APIs count their own, once they know who is calling. */
async function admit(
  site: Site,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const { url = "" } = request;
  if (
    url === FRAMES_ROUTE ||
    url.startsWith(`${LOCULUS_ROUTE}/`) ||
    url.startsWith("/_next/static/")
  )
    return true;
  const refusal = await countRequest(site, {
    address: String(request.headers[CLIENT_ADDRESS]),
  }).then(() => undefined, asRefusal);
  if (refusal?.code !== 429) return true;
  response
    .writeHead(429, {
      "content-type": "text/plain",
      "retry-after": String(refusal.extra.retryAfterSeconds),
    })
    .end(refusal.message);
  return false;
}

const isFromScript = ({ url, method = "", headers }: IncomingMessage) =>
  url === FRAMES_ROUTE && !headers.cookie && /^(GET|HEAD|POST|PUT|PATCH|DELETE)$/.test(method);

const isPage = ({ url = "" }: IncomingMessage) =>
  !url.startsWith("/api/") || url.startsWith("/api/docs");

function guard(site: Site, request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const policy = isPage(request)
    ? pagePolicy(site, randomBytes(16).toString("base64"), dev)
    : INERT;
  request.headers[POLICY] = policy;
  const headers = { ...securityHeaders(site), [POLICY]: policy, vary: "Accept, Authorization" };
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
}

/** Keeps the id that a proxy or a client has given, so that their logs and ours can be matched. */
function identify(
  { headers, method, url = "" }: IncomingMessage,
  response: ServerResponse,
): string {
  const requestId =
    /^[\w.:=-]{1,200}$/.exec(String(headers[REQUEST_ID] ?? ""))?.[0] ?? randomUUID();
  const start = Date.now();
  headers[REQUEST_ID] ??= requestId;
  response.setHeader(REQUEST_ID, requestId).once("close", () => {
    const { statusCode: status } = response;
    // A query can hold what someone searched for.
    const entry = { requestId, method, path: url.split("?")[0], status, ms: Date.now() - start };
    log[status === 500 ? "error" : "debug"](entry, "Request");
  });
  return requestId;
}

/** Returns the function that stops it. */
export async function startWebServer(
  site: Site,
  address: Address,
  dev: boolean,
): Promise<() => Promise<void>> {
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
  });
  const { default: next } = await import("next");
  const app = next({ dir: root, dev, hostname: address.host, port: address.port });
  await app.prepare();
  const handle = app.getRequestHandler();
  const server = createServer(
    { keepAliveTimeout: 65_000, requestTimeout: UPLOAD_TIMEOUT_MS },
    (request, response) =>
      requestIds.run(identify(request, response), async () => {
        route(site, request);
        guard(site, request, response, dev);
        if (!dev && direct.handler && isFromScript(request))
          return answerDirectly(direct.handler, site.env.url, request, response);
        if (await admit(site, request, response))
          await responses.run(response, handle, request, response);
      }),
  );
  await listen(server, address);
  const printError = console.error;
  // Next.js reports a page's errors there.
  if (!dev)
    console.error = (...parts) =>
      log.error({ err: parts.find((part) => part instanceof Error) ?? parts.join(" ") });
  return async () => {
    const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_TIMEOUT_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(deadline);
    console.error = printError;
  };
}
