import { own } from "#base/collections";

export const LICENCES: Record<string, string> = {
  CC0: "CC0 1.0",
  "CC-BY": "CC BY 4.0",
  "CC-BY-SA": "CC BY-SA 4.0",
  "CC-BY-ND": "CC BY-ND 4.0",
  "CC-BY-NC": "CC BY-NC 4.0",
  "CC-BY-NC-SA": "CC BY-NC-SA 4.0",
  "CC-BY-NC-ND": "CC BY-NC-ND 4.0",
};

export function licenceOf(code = ""): { title: string; url: string } | undefined {
  const title = own(LICENCES, code);
  const path =
    code === "CC0" ? "publicdomain/zero/1.0" : `licenses/${code.slice(3).toLowerCase()}/4.0`;
  return title ? { title, url: `https://creativecommons.org/${path}/` } : undefined;
}

/** Reads a licence's address, its SPDX id or its short name. */
export function findLicence(written: string): string | undefined {
  const code = written
    .toUpperCase()
    .replace(/^HTTPS?:\/\/CREATIVECOMMONS\.ORG\/(PUBLICDOMAIN\/ZERO|LICENSES\/)/, (start) =>
      start.endsWith("ZERO") ? "CC0" : "CC-",
    )
    .replace(/[-/ _](1|4)[._]0(\/.*|$)/s, "")
    .replace(/[ _]/g, "-");
  return own(LICENCES, code) && code;
}
