// The addresses of this catalogue's own pages and downloads.

export const LOCULUS_ROUTE = "/api/loculus";

type Query = Record<string, string>;

const withQuery = (path: string, query?: Query) =>
  query ? `${path}?${new URLSearchParams(query)}` : path;

export const sequenceUrls = {
  submit: (query?: Query) => withQuery("/submit/sequences", query),
  revise: (query?: Query) => withQuery("/submit/sequences/revise", query),
  review: (query?: Query) => withQuery("/review/sequences", query),
  download: (file: string, query?: Query) => withQuery(`/api/sequences/${file}`, query),
  protocol: (path: string) => LOCULUS_ROUTE + path,
};
