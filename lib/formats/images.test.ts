import sharp from "sharp";
import { expect, test } from "vitest";
import { cleanImage } from "./images";

const picture = () => sharp({ create: { width: 4, height: 2, channels: 3, background: "teal" } });
const svg = (inside, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"${attributes}>${inside}<rect width="1" height="1"/></svg>`;
const clean = async (text) => (await cleanImage(Buffer.from(text))).bytes.toString();

test.each(["png", "jpeg"])("a %s loses its metadata and whatever follows it", async (format) => {
  const original = await picture()
    .withExif({ IFD0: { Artist: "Private Name" } })
    [format]()
    .toBuffer();
  expect(original.includes("Private Name")).toBe(true);
  const { bytes, type } = await cleanImage(Buffer.concat([original, Buffer.from("<script>")]));
  expect(type).toBe(`image/${format}`);
  expect(bytes.includes("Private Name") || bytes.includes("<script>")).toBe(false);
});

test("a photo is turned the way its camera noted", async () => {
  const turned = await picture().withMetadata({ orientation: 6 }).jpeg().toBuffer();
  expect(await cleanImage(turned)).toMatchObject({ width: 2, height: 4 });
});

test.each([
  svg("<script>alert(1)</script>"),
  svg("", ' onload="alert(1)"'),
  svg('<a xlink:href="javascript:alert(1)"><circle r="1" ONCLICK="alert(1)"/></a>'),
  svg('<foreignObject><p xmlns="http://www.w3.org/1999/xhtml">alert</p></foreignObject>'),
  svg('<h:script xmlns:h="http://www.w3.org/1999/xhtml">alert(1)</h:script>'),
  svg('<set attributeName="href" to="javascript:alert(1)"/>'),
  svg('<use href="https://alert.example/x.svg#a"/><image href="https://alert.example/x.png"/>'),
  svg(
    '<style>@import "https://alert.example/"; a{fill:url( "https://alert.example/")} b{fill:\\75rl(alert)}</style>',
  ),
  svg('<path style="fill:url(//alert.example)"/>'),
  `<?xml-stylesheet href="alert.xsl"?><!-- alert -->${svg("<metadata>alert</metadata><title>alert</title>")}`,
])("nothing but the drawing is left of %s", async (given) => {
  const cleaned = await clean(given);
  expect(cleaned).not.toMatch(/alert/i);
  expect(cleaned).toContain('<rect width="1" height="1">');
  expect(await clean(cleaned)).toBe(cleaned);
});

test("styles, text and references within the drawing stay", async () => {
  const cleaned = await clean(
    svg('<style>.a{fill:url(#g);stroke:red}</style><use xlink:href="#b"/><text>R&amp;D</text>'),
  );
  expect(cleaned).toContain(
    '<style>.a{fill:url(#g);stroke:red}</style><use href="#b"></use><text>R&amp;D</text>',
  );
});

test("anything else is refused, with the reason", async () => {
  const png = await picture().png().toBuffer();
  await expect(cleanImage(png.subarray(0, 40))).rejects.toThrow("damaged");
  await expect(cleanImage(await picture().gif().toBuffer())).rejects.toThrow(
    "not a PNG, JPEG or SVG",
  );
  await expect(clean("<!DOCTYPE html><html><svg/></html>")).rejects.toThrow(
    "not a PNG, JPEG or SVG",
  );
  await expect(clean("<model/>")).rejects.toThrow("not an SVG");
  await expect(clean('<svg><image href="data:image/png;base64,AA"/></svg>')).rejects.toThrow(
    "upload that as PNG",
  );
});
