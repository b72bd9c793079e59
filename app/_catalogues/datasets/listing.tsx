import { datasetUrls } from "#catalogues/datasets/shapes/addresses";
import { Link } from "#components/link";
import type { ListingExtras } from "#components/search/extras";
import { SubmitAndImport } from "#components/search/search-page";

export const datasetListing: ListingExtras = {
  Actions(props) {
    return (
      <>
        {props.caller.user && (
          <Link href={datasetUrls.workspace} className="button">
            My workspace
          </Link>
        )}
        <SubmitAndImport {...props} imports={false} />
      </>
    );
  },
};
