export const UNPUBLISHED = "unpublished";
export const UNDER_CURATION = "under curation";
export const BEGIN_CURATION = "begin-curation";
export const REJECT = "reject";
