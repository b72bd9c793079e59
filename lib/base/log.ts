import { AsyncLocalStorage } from "node:async_hooks";
import pino from "pino";
import { processWide } from "./process-wide";

export const requestIds = processWide("request-id", () => new AsyncLocalStorage<string>());

/** Takes out the passwords in addresses, and the tokens in this site's own. */
export const withoutSecrets = (text: string) =>
  text
    .replace(/(\/\/[^\s/:@]*:)[^\s/]*@/g, "$1…@")
    .replace(/(\/key\/review\/|\/api\/uploads\/|[?&](?:token|code|state)=)[^\s&"]+/g, "$1…");

/** An error's other properties can hold the values of a statement or a request. */
const describe = (error: unknown) =>
  error instanceof Error
    ? { type: error.name, code: "code" in error ? error.code : undefined, stack: error.stack }
    : String(error);

export const logOptions: pino.LoggerOptions = {
  level: process.env.ACCESSIO_LOG_LEVEL ?? "info",
  base: null,
  mixin: () => ({ requestId: requestIds.getStore() }),
  serializers: { err: describe },
  hooks: { streamWrite: withoutSecrets },
};

/** One JSON object per line, on standard error; standard output is kept for results. */
export const log = pino(logOptions, process.stderr);
