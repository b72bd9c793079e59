import { getAdministrator, parametersOf, type SearchParams } from "#app/_server/pages";
import { referenceTo, urls } from "#base/urls";
import { ActionForm } from "#components/form/action-form";
import { Empty, PageHeading } from "#components/headings";
import { Pager } from "#components/pager";
import { SearchBox } from "#components/search-box";
import { TableFrame, TableHead } from "#components/table-frame";
import { LabelLink } from "#components/values";
import { type Listing, readListing } from "#core/frames/listing";
import type { Site } from "#core/site";
import { formatDay, nameOf } from "#core/types/display";
import { DELETED } from "#core/types/workflow";
import { restoreAction } from "../../_components/review/actions";

export const metadata = { title: "Deleted records" };

function Records({ site, listing }: { site: Site; listing: Listing }) {
  if (listing.total === 0) return <Empty title="No deleted records" />;
  return (
    <TableFrame caption="Deleted records">
      <TableHead titles={["Record", "Action"]} />
      <tbody>
        {listing.hits.map(({ version }) => (
          <tr key={version.id}>
            <th scope="row">
              <LabelLink label={nameOf(version)} href={urls.review(referenceTo(version))} />
              <p className="font-normal text-muted">
                {site.types.get(version.type).title}, deleted on {formatDay(version.updated_at)}
              </p>
            </th>
            <td className="w-0 whitespace-nowrap">
              <ActionForm
                action={restoreAction}
                submit="Restore"
                submitDetail={version.title}
                hidden={{ uuid: version.uuid }}
                compact
              />
            </td>
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getAdministrator();
  const parameters = await parametersOf(searchParams);
  const query = new URLSearchParams({
    ...Object.fromEntries(parameters),
    status: DELETED,
    sort: "-date_modified",
  });
  const listing = await readListing(site, caller, query, undefined, false);
  return (
    <div className="space-y-4">
      <PageHeading
        title="Deleted records"
        intro="Only administrators see these. Restoring one brings it back as it was."
      />
      <SearchBox
        label="Search the deleted records"
        action="/admin/deleted"
        parameters={parameters}
      />
      {"mistake" in listing ? (
        <Empty title={listing.mistake} />
      ) : (
        <>
          <Records site={site} listing={listing} />
          <Pager
            path="/admin/deleted"
            parameters={parameters}
            from={listing.query.from}
            size={listing.query.limit}
            total={listing.total}
          />
        </>
      )}
    </div>
  );
}
