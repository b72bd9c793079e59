// Stand-ins for outside services, on this machine.
import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { connect, createServer as createTcpServer } from "node:net";
import { pipeline } from "node:stream";
import { TLSSocket } from "node:tls";
import { SMTPServer } from "smtp-server";

export async function serve(handler, onConnect) {
  const server = createServer(handler);
  if (onConnect) server.on("connect", onConnect);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Answers as Squid does: it passes plain requests on, here only to this machine, and denies tunnels to odd ports. */
export async function serveProxy() {
  const requests = [];
  const note = ({ method, url, headers }) =>
    requests.push({ line: `${method} ${url}`, login: headers["proxy-authorization"] });
  const server = await serve(
    (request, response) => {
      note(request);
      const { url, method, headers } = request;
      if (URL.parse(url)?.hostname !== "127.0.0.1") return response.writeHead(403).end();
      const onward = forward(url, { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      request.pipe(onward.on("error", () => response.writeHead(503).end()));
    },
    (request, socket) => {
      note(request);
      socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    },
  );
  return { ...server, requests };
}

/** Puts TLS in front of the PostgreSQL at `databaseUrl`, with the certificate that smtp-server signed for itself. */
export async function serveSelfSignedPostgres(databaseUrl) {
  const url = new URL(databaseUrl);
  const { port, hostname } = url;
  const secureContext = new SMTPServer().secureContext.get("*");
  const server = createTcpServer((socket) =>
    // The client asks for TLS, and is told yes.
    socket.once("data", () => {
      socket.write("S");
      const secure = new TLSSocket(socket, { isServer: true, secureContext });
      pipeline(secure, connect(port, hostname), secure, () => {});
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = server.address().port;
  return { url: url.href, close: () => void server.close() };
}

/**
 * Answers as bio.tools does: ids ignore case, and the reply is HTML unless JSON is asked for.
 * `entries` and `failure` can be changed while it runs.
 */
export async function serveBiotools(entries) {
  const state = { entries, failure: undefined, requests: [] };
  const server = await serve((request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    state.requests.push(url.pathname);
    const id = /^\/api\/(?:tool|t)\/(?:biotools:)?([^/]+)\/?$/.exec(url.pathname)?.[1];
    const entry = state.entries.find(
      ({ biotoolsID }) => biotoolsID.toLowerCase() === id?.toLowerCase(),
    );
    if (state.failure) return response.writeHead(state.failure.status).end(state.failure.body);
    if (url.searchParams.get("format") !== "json")
      return response.writeHead(200, { "content-type": "text/html" }).end("<html></html>");
    response
      .writeHead(entry ? 200 : 404, { "content-type": "application/json" })
      .end(JSON.stringify(entry ?? { detail: "Not found." }));
  });
  return Object.assign(state, server);
}

/**
 * A real SMTP server that keeps what it is sent. Set `refusing` to a reply code to have it turn mail
 * away; after `stall` it greets nobody until `resume`. `login` and `secure` offer AUTH and STARTTLS.
 */
export async function serveMail({ login = false, secure = false } = {}) {
  const state = { messages: [], logins: [], connections: 0, refusing: undefined };
  const gate = { promise: Promise.resolve(), open() {} };
  const server = new SMTPServer({
    disabledCommands: [!login && "AUTH", !secure && "STARTTLS"].filter(Boolean),
    disableReverseLookup: true,
    onConnect(_session, done) {
      state.connections++;
      gate.promise.then(() => done());
    },
    onAuth({ username, password }, session, done) {
      state.logins.push({ username, password, secure: session.secure });
      done(null, { user: username });
    },
    onRcptTo(_address, _session, done) {
      const responseCode = state.refusing;
      done(responseCode && Object.assign(new Error("Mailbox unavailable"), { responseCode }));
    },
    async onData(stream, session, done) {
      const parts = await stream.toArray().catch(() => undefined);
      if (!parts) return done(new Error("Cut short"));
      const raw = Buffer.concat(parts).toString();
      const text = raw
        .replace(/=\r\n/g, "")
        .replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
      state.messages.push({ to: session.envelope.rcptTo.map(({ address }) => address), raw, text });
      done();
    },
  });
  // A sender that is killed drops its connection.
  server.on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(state, {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    close: () => server.close(),
    stall() {
      gate.promise = new Promise((open) => Object.assign(gate, { open }));
    },
    resume: () => gate.open(),
  });
}

/**
 * Answers as Europe PMC, Crossref and DataCite do, under /pmc, /crossref and /datacite. `failures`
 * holds, by those names, a reply to give in their place, or "hang" for none.
 */
export async function servePublications({ pmc = [], crossref = [], datacite = [] }) {
  const state = { failures: {}, requests: [] };
  const server = await serve((request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    const [, service, , doi] = url.pathname.split("/");
    state.requests.push(service);
    const failure = state.failures[service];
    if (failure === "hang") return;
    if (failure) return response.writeHead(failure.status).end(failure.body);
    if (service === "datacite") {
      const attributes = datacite.find((one) => one.doi === decodeURIComponent(doi).toLowerCase());
      const reply = attributes
        ? { data: { id: attributes.doi, type: "dois", attributes } }
        : { errors: [{ status: "404", title: "The resource you are looking for doesn't exist." }] };
      return response.writeHead(attributes ? 200 : 404).end(JSON.stringify(reply));
    }
    if (service === "crossref") {
      const message = crossref.find(
        ({ DOI }) => DOI.toLowerCase() === decodeURIComponent(doi).toLowerCase(),
      );
      return message
        ? response.end(JSON.stringify({ status: "ok", message }))
        : response.writeHead(404).end("Resource not found.");
    }
    const query = url.searchParams.get("query").toLowerCase();
    const result = pmc.filter((one) =>
      [`ext_id:${one.pmid} src:med`, `doi:"${one.doi?.toLowerCase()}"`].includes(query),
    );
    response.end(JSON.stringify({ hitCount: result.length, resultList: { result } }));
  });
  const variables = {
    ACCESSIO_EUROPEPMC_URL: `${server.url}/pmc`,
    ACCESSIO_CROSSREF_URL: `${server.url}/crossref`,
    ACCESSIO_DATACITE_URL: `${server.url}/datacite`,
  };
  return Object.assign(state, server, { variables });
}

export const SAMPLE_PAPER = {
  pmid: "99900001",
  doi: "10.5555/Sample.1",
  title: "A sample paper on <i>invented</i> cells &amp; p < 0.05.",
  authorList: { author: [{ fullName: "Sample S" }, { fullName: "Example C" }] },
  journalInfo: { journal: { title: "Journal of Examples" }, volume: "3", issue: "2" },
  pubYear: "2021",
  pageInfo: "10-12",
  affiliation: "Example University",
  abstractText: "<h4>Aim</h4>To be an example.",
};
