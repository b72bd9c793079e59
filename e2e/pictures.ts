// The manual's pictures, which `npm run screenshots` makes.

import sharp from "sharp";

/**
 * Each is the part of a page from `top` to `bottom`, in pixels. It is taken in the demo, at that
 * `stop` of the tour, or else where docs/tutorial.md shows it.
 */
export const PICTURES = {
  form: { top: 0, bottom: 795 },
  receipt: { top: 0, bottom: 615 },
  queue: { top: 0, bottom: 520 },
  service: { top: 0, bottom: 805 },
  review: { stop: "review-update", top: 0, bottom: 640 },
  model: { stop: "model", top: 70, bottom: 704 },
  dataset: { stop: "dataset", top: 70, bottom: 1040 },
  sequences: { stop: "sequence-review", top: 70, bottom: 944 },
};

const VIEWPORT = { width: 1100, height: 1400 };
const MOST_BYTES = 60_000;

export async function savePicture(page, name) {
  const { top, bottom } = PICTURES[name];
  await page.setViewportSize(VIEWPORT);
  await page.mouse.move(0, 0);
  await page.waitForLoadState("networkidle");
  await page.evaluate(async () => {
    document.activeElement.blur();
    window.scrollTo(0, 0);
    await document.fonts.ready;
  });
  const clip = { x: 0, y: top, width: VIEWPORT.width, height: bottom - top };
  const { size } = await sharp(await page.screenshot({ clip, animations: "disabled" }))
    .png({ palette: true, colours: 128, dither: 0, effort: 10, compressionLevel: 9 })
    .toFile(`docs/pictures/${name}.png`);
  if (size > MOST_BYTES) throw new Error(`${name}.png has ${size} bytes; show less of the page.`);
}
