// A client of the Loculus protocol, and files to give it.

import { serveLoculus } from "#app/_loculus/router";
import { readAuthorization } from "#features/accounts/authorization";
import { toFasta } from "#formats/fasta";
import { exactTsvLine } from "#formats/tables/write";

/** An organism whose entries wait for a pipeline of the test's own. */
export const TOY_ORGANISM = {
  displayName: "Toy virus",
  pipeline: "external",
  metadata: [
    { name: "country", required: true },
    { name: "age", type: "int" },
    { name: "date", type: "date" },
  ],
  externalMetadata: [
    { name: "archiveId" },
    { name: "archiveRun", type: "int" },
    { name: "mirrorId", updater: "mirror" },
  ],
  segments: [{ name: "main", length: 8 }],
  genes: [{ name: "G", length: 3 }],
};

export const sampleRow = (id, changes = {}) => ({
  id,
  sampleCollectionDate: "2024-03-27",
  geoLocCountry: "Italy",
  ...changes,
});

export function tableOf(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ""))]
    .map(exactTsvLine)
    .join("");
}

export const fastaOf = (sequences) =>
  Object.entries(sequences)
    .map(([id, letters]) => toFasta(id, letters))
    .join("");

/** Rows and records become files; text, bytes and blobs go as they are. */
export function uploadOf(table, sequences, fields = {}) {
  const isFile = (value) =>
    typeof value === "string" || value instanceof Uint8Array || value instanceof Blob;
  const form = new FormData();
  if (table)
    form.set("metadataFile", new Blob([isFile(table) ? table : tableOf(table)]), "metadata.tsv");
  if (sequences)
    form.set(
      "sequenceFile",
      new Blob([isFile(sequences) ? sequences : fastaOf(sequences)]),
      "sequences.fasta",
    );
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

const linesIn = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

function client(base, authorization, deliver) {
  async function send(method, path, body, headers = {}) {
    const raw =
      body === undefined ||
      typeof body === "string" ||
      body instanceof FormData ||
      body instanceof URLSearchParams;
    const response = await deliver(
      new Request(`${base}/api/loculus${path}`, {
        method,
        headers: {
          ...(authorization && { authorization }),
          ...(!raw && { "content-type": "application/json" }),
          ...headers,
        },
        body: raw ? body : JSON.stringify(body),
      }),
    );
    const bytes = Buffer.from(await response.arrayBuffer());
    const type =
      response.headers.get("content-encoding") === "zstd"
        ? ""
        : (response.headers.get("content-type") ?? "");
    const parsed = type.includes("ndjson")
      ? linesIn(bytes.toString())
      : type.includes("json")
        ? JSON.parse(bytes.toString())
        : undefined;
    return { status: response.status, headers: response.headers, bytes, body: parsed };
  }
  /** The body of a reply that must be a success. */
  async function ok(method, path, body) {
    const reply = await send(method, path, body);
    if (reply.status >= 300)
      throw new Error(`${method} ${path} gave ${reply.status}: ${reply.bytes}`);
    return reply.body;
  }
  return {
    send,
    ok,
    addGroup: async (groupName = "Sample unit") =>
      (await ok("POST", "/groups", { groupName, contactEmail: "unit@example.org" })).groupId,
    submit: (organism, groupId, table, sequences, fields) =>
      ok(
        "POST",
        `/${organism}/submit`,
        uploadOf(table, sequences, { groupId, dataUseTermsType: "OPEN", ...fields }),
      ),
    approve: (organism, names) =>
      ok("POST", `/${organism}/approve-processed-data`, {
        scope: "ALL",
        accessionVersionsFilter: names,
      }),
    entries: async (organism, groupId) =>
      (await ok("GET", `/${organism}/get-sequences?groupIdsFilter=${groupId}`)).sequenceEntries,
    released: async (organism, groupId) =>
      (await ok("GET", `/${organism}/get-released-data`)).filter(
        ({ metadata }) => metadata.groupId === groupId,
      ),
    extract: (organism, pipelineVersion = 1, numberOfSequenceEntries = 100) =>
      ok(
        "POST",
        `/${organism}/extract-unprocessed-data`,
        new URLSearchParams({ pipelineVersion, numberOfSequenceEntries }),
      ),
    sendLines: (path, lines) =>
      send("POST", path, lines.map((line) => JSON.stringify(line)).join("\n"), {
        "content-type": "application/x-ndjson",
      }),
  };
}

/** Calls the protocol without a web server. */
export const loculusClient = (site, { authorization } = {}) =>
  client(site.env.url, authorization, (request) =>
    serveLoculus(site, request, async () => ({
      address: "192.0.2.7",
      ...(authorization && (await readAuthorization(site, authorization))),
    })),
  );

export const loculusOverHttp = (url, { authorization } = {}) => client(url, authorization, fetch);

/** What a pipeline that changes nothing makes of an extracted entry. */
export const passedThrough = ({ accession, version, data }, changes = {}, rest = {}) => ({
  accession,
  version,
  data: {
    metadata: data.metadata,
    unalignedNucleotideSequences: { main: Object.values(data.unalignedNucleotideSequences)[0] },
    ...changes,
  },
  ...rest,
});
