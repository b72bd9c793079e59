import sharp from "sharp";

export const PICTURE = await sharp({
  create: { width: 900, height: 600, channels: 3, background: "#2a7" },
})
  .png()
  .toBuffer();
