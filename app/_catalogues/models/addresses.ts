export const modelUrls = {
  revise: (reference: string) => `/edit/${reference}/revision`,
  compare: (reference: string, older: number, newer: number) =>
    `/review/${reference}/compare?version=${newer}&with=${older}`,
};
