// Checks that a document's name, stated type and content agree. Its bytes are not changed.
import sharp from "sharp";
import { FormatError } from "#base/errors";
import { markedEncoding } from "./encoding";
import { JPEG, PNG, startsWith } from "./images";

interface Kind {
  extensions: string[];
  /** The first is the one that is stored. */
  types: [string, ...string[]];
  /** What the content starts with, in hexadecimal. Text has no such mark. */
  marks?: string[];
}

const ZIP = ["504b0304"];
const OFFICE = "application/vnd.openxmlformats-officedocument";

const KINDS: Kind[] = [
  { extensions: ["pdf"], types: ["application/pdf"], marks: ["25504446"] },
  { extensions: ["png"], types: ["image/png"], marks: [PNG] },
  { extensions: ["jpg", "jpeg"], types: ["image/jpeg"], marks: [JPEG] },
  { extensions: ["gif"], types: ["image/gif"], marks: ["47494638"] },
  { extensions: ["tif", "tiff"], types: ["image/tiff"], marks: ["49492a00", "4d4d002a"] },
  { extensions: ["txt", "md", "as"], types: ["text/plain", "text/markdown", "text/autosql"] },
  { extensions: ["m", "py", "r", "jl", "ode"], types: ["text/plain"] },
  {
    extensions: ["xml", "sedml", "sbml", "cellml", "nml", "cps"],
    types: ["application/xml", "text/xml"],
  },
  { extensions: ["csv"], types: ["text/csv", "text/plain"] },
  { extensions: ["tsv"], types: ["text/tab-separated-values", "text/plain"] },
  { extensions: ["json"], types: ["application/json", "text/plain"] },
  { extensions: ["zip"], types: ["application/zip"], marks: ZIP },
  { extensions: ["docx"], types: [`${OFFICE}.wordprocessingml.document`], marks: ZIP },
  { extensions: ["xlsx"], types: [`${OFFICE}.spreadsheetml.sheet`], marks: ZIP },
];

const hasMark = (bytes: Buffer, { marks }: Kind) =>
  marks?.some((mark) => startsWith(bytes, mark)) ?? false;

function isText(bytes: Buffer): boolean {
  if (KINDS.some((kind) => hasMark(bytes, kind))) return false;
  return markedEncoding(bytes) !== undefined || !bytes.subarray(0, 8192).includes(0);
}

async function measure(bytes: Buffer) {
  try {
    const { width, height } = await sharp(bytes).metadata();
    return { width, height };
  } catch {
    throw new FormatError("The image is damaged or cut short");
  }
}

export async function checkDocument(bytes: Buffer, name: string, statedType?: string) {
  const extension = /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  const kind = KINDS.find(({ extensions }) => extensions.includes(extension));
  if (!kind) {
    throw new FormatError(
      `The file's name must end in one of: ${KINDS.flatMap(({ extensions }) => extensions).join(", ")}`,
    );
  }
  const [type] = kind.types;
  if (statedType && !kind.types.includes(statedType.toLowerCase())) {
    throw new FormatError(
      `A .${extension} file has the type ${type}, not ${statedType.slice(0, 80)}`,
    );
  }
  if (!(kind.marks ? hasMark(bytes, kind) : isText(bytes)))
    throw new FormatError(`The content is not that of a .${extension} file`);
  return { type, ...(type.startsWith("image/") && (await measure(bytes))) };
}
