// Sends requests as fast as they are answered, and checks every reply.
import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { stopwatch } from "./measure";

function send(agent, url, { path, body, headers }) {
  return new Promise((resolve, reject) => {
    const options = {
      agent,
      method: body ? "POST" : "GET",
      headers: {
        accept: "application/json",
        ...(body && { "content-type": "application/json" }),
        ...headers,
      },
    };
    request(url + path, options, (reply) => {
      const parts = [];
      reply.on("data", (part) => parts.push(part));
      reply.on("end", () => resolve({ status: reply.statusCode, bytes: Buffer.concat(parts) }));
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

function occurrences(bytes, text) {
  let found = 0;
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) found++;
  return found;
}

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/**
 * `next` gives a request, with `holds`: texts that its reply must contain, and how often at least.
 * Replies are searched rather than parsed, to leave the cores to the servers.
 */
export async function applyLoad(url, next, { connections, seconds, atLeast = 0 }) {
  const agent = new Agent({ keepAlive: true });
  const elapsed = stopwatch();
  const times = [];
  const client = async () => {
    while (elapsed() < seconds || times.length < atLeast) {
      const [wanted, waited] = [next(), stopwatch()];
      const { status, bytes } = await send(agent, url, wanted);
      times.push(waited());
      const missing = Object.entries(wanted.holds).find(
        ([text, least]) => occurrences(bytes, text) < least,
      );
      if (status >= 300 || missing)
        assert.fail(`${wanted.path} gave ${status}, without ${missing}: ${bytes.subarray(0, 500)}`);
    }
  };
  await Promise.all(Array.from({ length: connections }, client));
  agent.destroy();
  return { perSecond: times.length / elapsed(), times };
}
