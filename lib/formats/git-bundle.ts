// A history of flat folders as a git bundle: one file that `git clone` takes like a repository.
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { digestOf, joinBytes } from "#base/slices";

export interface Commit {
  author: string;
  at: Date;
  message: string;
  tag: string;
  files: { name: string; bytes: Buffer }[];
}

const TYPES = { commit: 1, tree: 2, blob: 3 };

const sha1 = async (...parts: Buffer[]) => Buffer.from(await digestOf("sha1", ...parts), "hex");

/** The type and the size, seven bits to a byte. */
function entryHeader(type: keyof typeof TYPES, size: number): Buffer {
  const bytes = [(TYPES[type] << 4) | (size & 15)];
  for (let rest = size >>> 4; rest > 0; rest >>>= 7) bytes.push(rest & 127);
  return Buffer.from(bytes.map((byte, index) => (index < bytes.length - 1 ? byte | 128 : byte)));
}

/** Git refuses, or obeys, some names. A leading dot is enough to tell them. */
const safeName = (name: string) =>
  name.replace(/[/\\:]/g, "_").replace(/^(\.|git~)/i, "_$1") || "_";

export async function packBundle(commits: AsyncIterable<Commit>): Promise<Buffer> {
  const entries = new Map<string, Buffer>();
  async function add(type: keyof typeof TYPES, body: Buffer): Promise<Buffer> {
    const id = await sha1(Buffer.from(`${type} ${body.length}\0`), body);
    if (!entries.has(id.toString("hex")))
      entries.set(
        id.toString("hex"),
        Buffer.concat([entryHeader(type, body.length), await promisify(deflate)(body)]),
      );
    return id;
  }
  const references: string[] = [];
  let head = "";
  for await (const { author, at, message, tag, files } of commits) {
    const named = [...new Map(files.map(({ name, bytes }) => [safeName(name), bytes]))];
    const rows = [];
    for (const [name, bytes] of named.sort(([a], [b]) =>
      Buffer.compare(Buffer.from(a), Buffer.from(b)),
    ))
      rows.push(Buffer.from(`100644 ${name}\0`), await add("blob", bytes));
    const tree = (await add("tree", Buffer.concat(rows))).toString("hex");
    const who = `${author.replace(/[<>\n]/g, "").trim() || "Unknown"} <> ${Math.floor(at.getTime() / 1000)} +0000`;
    const text = `tree ${tree}\n${head && `parent ${head}\n`}author ${who}\ncommitter ${who}\n\n${message}\n`;
    head = (await add("commit", Buffer.from(text))).toString("hex");
    references.push(`${head} refs/tags/${tag}\n`);
  }
  const start = Buffer.from("PACK\0\0\0\x02\0\0\0\0", "latin1");
  start.writeUInt32BE(entries.size, 8);
  const pack = [start, ...entries.values()];
  const heading = `# v2 git bundle\n${head} HEAD\n${head} refs/heads/main\n${references.join("")}\n`;
  return joinBytes([Buffer.from(heading), ...pack, await sha1(...pack)]);
}
