// Every address that the product hands out is built here.

import { percentDecoded } from "./percent";

/** Keeps `:` and `@` readable, as in aliases and email addresses. */
const segment = (name: string) =>
  encodeURIComponent(name).replace(/%3A/g, ":").replace(/%40/g, "@");

type Named = { name: string };
type Collected = { collection: string };

export const urls = {
  collection: ({ collection }: Collected) => `/${collection}/`,
  item: ({ collection }: Collected, { name }: Named) => `/${collection}/${segment(name)}/`,
  profile: (snakeName: string) => `/profiles/${snakeName}.json`,
  submit: ({ collection }: Collected, links?: Record<string, string>) =>
    `/submit/${collection}${links ? `?${new URLSearchParams(links)}` : ""}`,
  import: ({ collection }: Collected) => `/import?type=${collection}`,
  receipt: (reference: string) => `/receipt/${reference}`,
  edit: (reference: string) => `/edit/${reference}`,
  editJson: (reference: string) => `/edit/${reference}/json`,
  review: (reference: string) => `/review/${reference}`,
  sharing: (reference: string) => `/edit/${reference}/sharing`,
  reviewerLink: (token: string) => `/key/review/${token}`,
  upload: (token: string) => `/api/uploads/${token}`,
  signIn: (next: string) => `/sign-in?next=${encodeURIComponent(next)}`,
  confirm: (token: string) => `/confirm?token=${token}`,
  resetPassword: (token: string) => `/reset-password?token=${token}`,
  recoverKey: (token: string) => `/key/lost?token=${token}`,
  setup: (token: string) => `/setup?token=${token}`,
};

/** How an item is named in the address of a page that is not its own. */
export const referenceTo = (item: { accession: string | null; uuid: string }) =>
  item.accession ?? item.uuid;

/** First segments that belong to pages. They are never looked up as items. */
export const PAGE_NAMES = new Set([
  "_next",
  "account",
  "admin",
  "api",
  "confirm",
  "curate",
  "edit",
  "forgot-password",
  "icon.svg",
  "import",
  "key",
  "loculus-info",
  "my",
  "receipt",
  "reset-password",
  "review",
  "setup",
  "sign-in",
  "sign-up",
  "submit",
]);

export const segmentsOf = (path: string) => path.split("/").filter(Boolean).map(percentDecoded);

/** Where to go after signing in. Anything that could lead off this site becomes the fallback. */
export function localPath(path: unknown, fallback = "/"): string {
  return typeof path === "string" && /^\/(?![/\\])[!-~]*$/.test(path) ? path : fallback;
}
