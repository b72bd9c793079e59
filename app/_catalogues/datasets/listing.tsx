import { findWorkspace } from "#catalogues/datasets/workspaces";
import { Link } from "#components/link";
import type { ListingExtras } from "#components/search/extras";
import { SubmitAndImport } from "#components/search/search-page";
import { pathOf } from "#core/store/versions";

export const datasetListing: ListingExtras = {
  async Actions(props) {
    const workspace = await findWorkspace(props.site, props.caller);
    return (
      <>
        {workspace && (
          <Link href={pathOf(props.site, workspace)} className="button">
            My workspace
          </Link>
        )}
        <SubmitAndImport {...props} imports={false} />
      </>
    );
  },
};
