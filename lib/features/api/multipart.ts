// Reads a multipart form into memory as it arrives.
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import { Refusal } from "#base/errors";
import { joinBytes, mapInSlices, pause } from "#base/slices";
import { count, fileSize } from "#base/text";
import { bodyOf, type Call } from "./call";

/** For all of a form's texts together. */
export const TEXT_BYTES = 1024 * 1024;
const MOST_TEXTS = 2000;
const MOST_FILES = 10_000;

export const isMultipart = ({ request }: Call) =>
  request.headers.get("content-type")?.startsWith("multipart/form-data") ?? false;

type Part = { name: string; text: string } | { name: string; fileName: string; pieces: Blob[] };

async function readParts({ request }: Call, limit: number): Promise<Part[]> {
  const parser = busboy({
    headers: { "content-type": request.headers.get("content-type") ?? "" },
    defParamCharset: "utf8",
    limits: { fields: MOST_TEXTS, files: MOST_FILES, fieldSize: TEXT_BYTES + 1 },
  });
  const refuse = (excess: string) => () =>
    parser.destroy(new Refusal(413, `The form has more than ${excess}.`));
  const parts: Part[] = [];
  let size = 0;
  parser.on("fieldsLimit", refuse(count(MOST_TEXTS, "text")));
  parser.on("filesLimit", refuse(count(MOST_FILES, "file")));
  parser.on("field", (name = "", text) => {
    size += Buffer.byteLength(text);
    if (size > TEXT_BYTES) refuse(`${fileSize(TEXT_BYTES)} of text`)();
    parts.push({ name, text });
  });
  parser.on("file", (name = "", stream, { filename: fileName = "" }) => {
    const pieces: Blob[] = [];
    parts.push({ name, fileName, pieces });
    stream.on("error", () => {}).on("data", (piece) => pieces.push(new Blob([piece])));
  });
  await pipeline(bodyOf(request, limit), parser);
  return parts;
}

export async function readForm(call: Call, limit: number): Promise<FormData> {
  if (!isMultipart(call))
    throw new Refusal(415, "Send the file as multipart/form-data, in a part named file.");
  const parts = await readParts(call, limit).catch((error) => {
    throw error instanceof Refusal ? error : new Refusal(400, "The multipart body is malformed.");
  });
  const form = new FormData();
  await mapInSlices(parts, (part) =>
    form.append(part.name, "text" in part ? part.text : new File(part.pieces, part.fileName)),
  );
  return form;
}

export function filesIn(form: FormData) {
  const files = form.getAll("file").filter((part) => typeof part !== "string");
  return mapInSlices(files, async (file) => {
    const pieces = [];
    for await (const piece of file.stream()) {
      pieces.push(piece);
      await pause();
    }
    return { name: file.name, bytes: await joinBytes(pieces) };
  });
}
