// Well-known text, in degrees of longitude and latitude.

const NUMBER = String.raw`[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const POSITION = new RegExp(`(${NUMBER}) (${NUMBER})(?: ${NUMBER})?`, "gi");

/** What is left of each kind once its positions have become `p`, and each ring `r`. */
const SHAPES: Record<string, RegExp> = {
  POINT: /^\(p\)$/,
  MULTIPOINT: /^\((p|\(p\))(,(p|\(p\)))*\)$|^r$/,
  LINESTRING: /^r$/,
  MULTILINESTRING: /^\(r(,r)*\)$/,
  POLYGON: /^\(r(,r)*\)$/,
  MULTIPOLYGON: /^\(\(r(,r)*\)(,\(r(,r)*\))*\)$/,
};

/** The middle of the box around a geometry, or nothing if the text is not one. */
export function centreOfWkt(text: string): { latitude: number; longitude: number } | undefined {
  const tidy = text.replace(/\s+/g, " ").replace(/ ?([(),]) ?/g, "$1");
  const [, kind = "", body = ""] = /^([a-z]+)(?: Z)?(\(.*)$/i.exec(tidy) ?? [];
  const outline = body.replace(POSITION, "p").replace(/\(p(,p)+\)/g, "r");
  if (!Object.hasOwn(SHAPES, kind.toUpperCase()) || !SHAPES[kind.toUpperCase()]?.test(outline))
    return undefined;
  const positions = [...body.matchAll(POSITION)];
  const middle = (axis: number, limit: number) => {
    const values = positions.map((position) => Number(position[axis])).sort((a, b) => a - b);
    const [least = 0, most = 0] = [values[0], values.at(-1)];
    return least < -limit || most > limit ? undefined : Number(((least + most) / 2).toFixed(7));
  };
  const [longitude, latitude] = [middle(1, 180), middle(2, 90)];
  return longitude === undefined || latitude === undefined ? undefined : { latitude, longitude };
}
