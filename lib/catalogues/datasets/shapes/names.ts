export const PROJECT = "Project";
export const DATASET = "Dataset";
export const RELEASE = "DatasetRelease";
export const INDIVIDUAL = "Individual";
export const VOUCHER = "Voucher";
export const MEASUREMENT = "Measurement";
export const MEDIA = "Media";
export const PERSON = "Person";
export const TAXON = "Taxon";
export const LOCATION = "Location";
export const TRAIT = "Trait";
export const BIOCOLLECTION = "Biocollection";
export const ACCESS_REQUEST = "AccessRequest";
export const COLLECTION_REQUEST = "BiocollectionRequest";

/** Stands for all that can be measured or pictured. */
export const SUBJECT = "Subject";
export const SUBJECT_TYPES = [INDIVIDUAL, VOUCHER, LOCATION, TAXON];

/** What a dataset holds. */
export const RECORD_TYPES = [INDIVIDUAL, VOUCHER, MEASUREMENT, MEDIA, LOCATION];

/** The status of the project and the dataset that each account starts with. */
export const WORKSPACE = "workspace";
