import type { CataloguePages } from "#app/_components/catalogue-pages";
import { DatasetView } from "./dataset-view";
import { datasetForms } from "./forms";
import { datasetListing } from "./listing";
import { MediaView } from "./media";
import { PersonView } from "./person-view";
import { ReleaseView } from "./release-view";
import { RequestItems, RequestView } from "./request-items";
import { DatasetSharing } from "./sharing-view";
import { BiocollectionView, SubjectView } from "./subject-view";

export const datasetPages: CataloguePages = {
  items: {
    Dataset: DatasetView,
    DatasetRelease: ReleaseView,
    Subject: SubjectView,
    Media: MediaView,
    Person: PersonView,
    Biocollection: BiocollectionView,
    BiocollectionRequest: RequestView,
  },
  reviews: { BiocollectionRequest: RequestItems },
  sharing: { Dataset: DatasetSharing },
  listings: { Dataset: datasetListing },
  forms: datasetForms,
};
