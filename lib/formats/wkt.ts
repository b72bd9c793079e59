// Well-known text, in degrees of longitude and latitude.

const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
/** The brackets or the comma before a position, and the position. */
const POSITION = new RegExp(String.raw`([(),\s]+)(${NUMBER})\s+(${NUMBER})(?:\s+${NUMBER})?`, "iy");

/** What is left of each kind once its positions have become `p`, and each ring `r`. */
const SHAPES: Record<string, RegExp> = {
  POINT: /^\(p\)$/,
  MULTIPOINT: /^\((p|\(p\))(,(p|\(p\)))*\)$|^r$/,
  LINESTRING: /^r$/,
  MULTILINESTRING: /^\(r(,r)*\)$/,
  POLYGON: /^\(r(,r)*\)$/,
  MULTIPOLYGON: /^\(\(r(,r)*\)(,\(r(,r)*\))*\)$/,
};

/** One pass, as a border can have a hundred thousand positions. */
function trace(body: string) {
  const box = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  const parts: string[] = [];
  let end = 0;
  POSITION.lastIndex = 0;
  for (let found = POSITION.exec(body); found; found = POSITION.exec(body)) {
    const [longitude, latitude] = [Number(found[2]), Number(found[3])];
    box.west = Math.min(box.west, longitude);
    box.east = Math.max(box.east, longitude);
    box.south = Math.min(box.south, latitude);
    box.north = Math.max(box.north, latitude);
    parts.push(found[1]?.trim() ?? "");
    end = POSITION.lastIndex;
  }
  parts.push(body.slice(end));
  const outline = parts
    .join("p")
    .replace(/\s+/g, "")
    .replace(/\(p(,p)+\)/g, "r");
  return { ...box, outline };
}

const middle = (least: number, most: number, limit: number) =>
  least < -limit || most > limit ? undefined : Number(((least + most) / 2).toFixed(7));

/** The middle of the box around a geometry, or nothing if the text is not one. */
export function centreOfWkt(text: string): { latitude: number; longitude: number } | undefined {
  const [start = "", written = ""] = /^([a-z]+)(?:\s+Z)?/i.exec(text) ?? [];
  const kind = written.toUpperCase();
  if (!Object.hasOwn(SHAPES, kind)) return undefined;
  const { west, east, south, north, outline } = trace(text.slice(start.length));
  if (west > east || !SHAPES[kind]?.test(outline)) return undefined;
  const [longitude, latitude] = [middle(west, east, 180), middle(south, north, 90)];
  return longitude === undefined || latitude === undefined ? undefined : { latitude, longitude };
}
