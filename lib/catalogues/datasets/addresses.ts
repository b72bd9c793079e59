export const datasetUrls = {
  import: (reference: string) => `/edit/${reference}/import`,
  records: (reference: string) => `/edit/${reference}/records`,
};
