import pino from "pino";

/** One JSON object per line, on standard error; standard output is kept for results. */
export const log = pino(
  { level: process.env.ACCESSIO_LOG_LEVEL ?? "info", base: null },
  process.stderr,
);
