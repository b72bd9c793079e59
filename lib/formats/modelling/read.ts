// Finds the model in an upload by its content, checks it and reads it. Only the checking process
// imports this.
import { posix } from "node:path";
import { FormatError } from "#base/errors";
import { decodeXml, parseXml, type XmlElement } from "../xml";
import { readAnnotations } from "./annotations";
import { readCellml } from "./cellml";
import type { Member } from "./combine";
import { readNeuroml } from "./neuroml";
import {
  type Contents,
  type Finding,
  grouped,
  InvalidModel,
  type ModelFormat,
  type Reading,
  withDistinctIds,
} from "./reading";
import { readSbml } from "./sbml";
import { unwrap } from "./unwrap";

interface Reader {
  format: ModelFormat;
  root: string;
  namespace: RegExp;
  read(root: XmlElement): Promise<Contents>;
}

const READERS: Reader[] = [
  {
    format: "SBML",
    root: "sbml",
    namespace: /^http:\/\/www\.sbml\.org\/sbml\/level[123]/,
    read: readSbml,
  },
  {
    format: "CellML",
    root: "model",
    namespace: /^http:\/\/www\.cellml\.org\/cellml\/(1\.[01]|2\.0)#$/,
    read: readCellml,
  },
  {
    format: "NeuroML",
    root: "neuroml",
    namespace: /^http:\/\/www\.neuroml\.org\/schema\/neuroml2$/,
    read: readNeuroml,
  },
];

const ACCEPTED = "Upload SBML, CellML, NeuroML 2 or a COMBINE archive";
const MOST_FINDINGS = 50;
const MOST_ERRORS = 20;

/** The root's name, found without parsing, as the rest of the file may be broken. */
function rootNameOf(bytes: Buffer): string | undefined {
  const head = bytes
    .subarray(0, 1 << 16)
    .toString("latin1")
    .replaceAll("\0", "");
  if (/^[^<]{0,99}(<\?xml[^>]*>\s*)?<!doctype html/i.test(head)) return "html";
  const body = head.replace(/<!--.*?(-->|$)|<[?!][^>]*(>|$)|\]>/gs, "");
  return /^[\s\xef\xbb\xbf\xfe\xff]*<(?:[\w.-]+:)?([\w.-]+)/.exec(body)?.[1]?.toLowerCase();
}

function identify({ bytes }: Member) {
  const name = rootNameOf(bytes);
  if (name === "html")
    throw new FormatError(
      "This is a saved web page, not a model. Download the model file itself, and upload that",
    );
  if (!name) throw new FormatError(`This file is not XML. ${ACCEPTED}`);
  const root = parseXml(decodeXml(bytes));
  const reader = READERS.find((each) => each.root === root.local && each.namespace.test(root.uri));
  if (reader) return { root, reader };
  const where = root.uri ? `in the namespace ${root.uri.slice(0, 200)}` : "with no namespace";
  throw new FormatError(
    `Line ${root.line}: '${root.local.slice(0, 80)}' ${where} is not a model that we can read. ${ACCEPTED}`,
  );
}

async function readMember(member: Member, members: Member[]) {
  const { root, reader } = identify(member);
  const annotations = readAnnotations(root);
  const { needs = [], parts, warnings, ...contents } = await reader.read(root);
  const wanted = needs.map((need) => ({
    ...need,
    path: posix.join(posix.dirname(member.name), need.name),
  }));
  const absent = wanted
    .filter(({ path }) => !members.some(({ name }) => name === path))
    .map(({ name, line }) => ({
      line,
      message: `The model refers to '${name.slice(0, 200)}', which was not supplied and is not fetched`,
    }));
  const reading: Reading = {
    ...contents,
    format: reader.format,
    parts: withDistinctIds(parts),
    annotations,
    warnings: grouped([...absent, ...warnings]),
  };
  return { member, reading, imports: wanted.map(({ path }) => path) };
}

function namingFile(member: Member, error: unknown): unknown {
  if (!(error instanceof FormatError)) return error;
  const findings: Finding[] =
    error instanceof InvalidModel ? error.findings : [{ message: error.message }];
  return new InvalidModel(findings.map((finding) => ({ ...finding, file: member.name })));
}

/** Every model in it must be valid. The main one is the master, or else one that no other imports. */
async function readArchived(members: Member[]): Promise<Reading> {
  const isModel = ({ bytes }: Member) => {
    const root = rootNameOf(bytes);
    return root === "model"
      ? bytes.includes("cellml.org/cellml/")
      : root === "sbml" || root === "neuroml";
  };
  const models = [];
  for (const member of members.filter(isModel))
    models.push(
      await readMember(member, members).catch((error) => Promise.reject(namingFile(member, error))),
    );
  const imported = models.flatMap(({ imports }) => imports);
  const main =
    models.find(({ member }) => member.master) ??
    models.find(({ member }) => !imported.includes(member.name)) ??
    models[0];
  if (!main) throw new FormatError("The archive holds no SBML, CellML or NeuroML 2 model");
  const warnings = models.flatMap(({ member, reading }) =>
    reading.warnings.map((one) => ({ ...one, file: member.name })),
  );
  return { ...main.reading, member: main.member.name, warnings };
}

/** `limit` is the most that the upload may unpack to. */
export async function readModel(bytes: Buffer, limit: number): Promise<Reading> {
  const { container, members } = await unwrap(bytes, "model", limit);
  const [only] = members;
  const reading =
    only && container !== "COMBINE archive"
      ? (await readMember(only, [])).reading
      : await readArchived(members);
  return { ...reading, container, warnings: reading.warnings.slice(0, MOST_FINDINGS) };
}

export async function readOrRefuse(
  bytes: Buffer,
  limit: number,
): Promise<Reading | { errors: Finding[] }> {
  try {
    return await readModel(bytes, limit);
  } catch (error) {
    if (error instanceof InvalidModel) return { errors: error.findings.slice(0, MOST_ERRORS) };
    if (error instanceof FormatError) return { errors: [{ message: error.message }] };
    // A library that has failed cannot be used again.
    process.exit(1);
  }
}
