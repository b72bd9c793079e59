// A preprocessing pipeline for an organism with `country`, `age` and one segment, `main`.
// It relies on docs/sequence-protocol.md alone, and so checks that page.
// Usage: node sample-pipeline.js SITE_URL ORGANISM USERNAME PASSWORD
import { setTimeout as sleep } from "node:timers/promises";

const [site, organism, username, password] = process.argv.slice(2);
let token = await signIn();
let etag;

async function signIn() {
  const url = new URL("/api/loculus/realms/loculus/protocol/openid-connect/token", site);
  const body = new URLSearchParams({ grant_type: "password", username, password });
  const reply = await fetch(url, { method: "POST", body });
  if (!reply.ok) throw new Error(`Could not sign in: ${await reply.text()}`);
  return (await reply.json()).access_token;
}

async function post(path, headers, body) {
  const url = new URL(`/api/loculus/${organism}/${path}?pipelineVersion=1`, site);
  const Authorization = `Bearer ${token}`;
  const reply = await fetch(url, { method: "POST", headers: { ...headers, Authorization }, body });
  if (reply.status !== 401) return reply;
  token = await signIn(); // A token lasts only ten hours.
  return post(path, headers, body);
}

async function claim() {
  const form = new URLSearchParams({ numberOfSequenceEntries: 5 });
  const reply = await post("extract-unprocessed-data", etag ? { "If-None-Match": etag } : {}, form);
  if (reply.status === 304) return [];
  const text = await reply.text();
  if (!reply.ok) throw new Error(`Could not claim entries: ${text}`);
  etag = reply.headers.get("ETag");
  const lines = text.split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line));
}

function annotation(type, name, message) {
  return { message, unprocessedFields: [{ type, name }], processedFields: [{ type, name }] };
}

// One invalid result undoes its whole batch, so whatever the server would refuse must be an error here.
function findErrors(country, age, sequence) {
  const isWhole = /^-?\d+$/.test(age) && Math.abs(age) < 2 ** 31;
  const isNucleotides = /^[ACGTMRWSYKVHDBN]+$/i.test(sequence);
  return [
    !country && annotation("Metadata", "country", "The country is required"),
    age && !isWhole && annotation("Metadata", "age", "The age must be a whole number"),
    !isNucleotides && annotation("NucleotideSequence", "main", "The sequence must be nucleotides"),
  ].filter(Boolean);
}

function toResult({ accession, version, data }) {
  const { country, age } = data.metadata;
  const [main = ""] = Object.values(data.unalignedNucleotideSequences);
  const errors = findErrors(country, age, main);
  if (errors.length) return { accession, version, errors, data: { metadata: {} } };
  const metadata = { country, age: age ? Number(age) : null };
  return { accession, version, data: { metadata, unalignedNucleotideSequences: { main } } };
}

async function submit(results) {
  const body = results.map((result) => JSON.stringify(result)).join("\n");
  const reply = await post(
    "submit-processed-data",
    { "Content-Type": "application/x-ndjson" },
    body,
  );
  // Entries whose claim expired are offered again, so a refusal loses nothing.
  if (reply.status === 422) return console.error(`Batch refused: ${await reply.text()}`);
  if (!reply.ok) throw new Error(`Could not return results: ${await reply.text()}`);
  for (const { accession } of results) console.log(`processed ${accession}`);
}

while (true) {
  const entries = await claim();
  for (const { accession } of entries) console.log(`claimed ${accession}`);
  await sleep(entries.length ? 150 : 200); // The 150 ms stand for real work.
  if (entries.length) await submit(entries.map(toResult));
}
