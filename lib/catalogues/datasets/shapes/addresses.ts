export const datasetUrls = {
  workspace: "/my/workspace",
  import: (reference: string) => `/edit/${reference}/import`,
  records: (reference: string) => `/edit/${reference}/records`,
};
