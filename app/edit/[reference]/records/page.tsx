import { forbidden } from "next/navigation";
import { getRecord, getSignedIn, parametersOf, type RecordProps } from "#app/_server/pages";
import { referenceTo } from "#base/urls";
import { managers } from "#catalogues/datasets/access/rules";
import { listDestinations } from "#catalogues/datasets/records/batches";
import { datasetUrls } from "#catalogues/datasets/shapes/addresses";
import { DATASET, INDIVIDUAL } from "#catalogues/datasets/shapes/names";
import { BackLink } from "#components/back-link";
import { ActionForm, Input } from "#components/form/action-form";
import { Empty, PageHeading } from "#components/headings";
import { Pager } from "#components/pager";
import { SearchBox } from "#components/search-box";
import { TableFrame, TableHead } from "#components/table-frame";
import { LabelList } from "#components/values";
import { passes } from "#core/access/policy";
import { cellOf } from "#core/frames/cells";
import { type Listing, readListing } from "#core/frames/listing";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { batchAction } from "../../../_catalogues/datasets/actions";

export const metadata = { title: "Move or delete records" };

const PAGE = 50;
const COLUMNS = { taxon: "Taxon", date: "Date" };

function Individuals({ site, listing: { hits } }: { site: Site; listing: Listing }) {
  if (hits.length === 0) return <Empty title="No individuals" />;
  return (
    <TableFrame caption="Individuals">
      <TableHead titles={["Individual", ...Object.values(COLUMNS)]} />
      <tbody>
        {hits.map(({ version, frame }) => (
          <tr key={version.id}>
            <th scope="row">
              <label className="flex min-w-24 cursor-pointer items-center gap-3">
                <input type="checkbox" name="records" value={version.uuid} className="tick" />
                {version.title}
              </label>
            </th>
            {Object.keys(COLUMNS).map((path) => (
              <td key={path}>
                <LabelList labels={cellOf(site, site.types.get(INDIVIDUAL), frame, path)} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}

export default async function Page(props: RecordProps) {
  const { site, caller } = await getSignedIn();
  const dataset = await getRecord(props, DATASET);
  if (!passes(managers, caller, dataset)) forbidden();
  const parameters = await parametersOf(props.searchParams);
  const query = {
    dataset: dataset.uuid,
    q: parameters.get("q") ?? "",
    from: parameters.get("from") ?? "",
    limit: String(PAGE),
    sort: "display_title",
  };
  const listing = await readListing(site, caller, new URLSearchParams(query), INDIVIDUAL, false);
  const destinations = (await listDestinations(site, caller, dataset)).map(({ uuid, title }) => [
    uuid,
    `Move them to ${title}`,
  ]);
  const path = datasetUrls.records(referenceTo(dataset));
  return (
    <div className="mx-auto max-w-4xl space-y-6">
      <BackLink href={pathOf(site, dataset)}>{dataset.title}</BackLink>
      <PageHeading
        title="Move or delete records"
        intro="An individual takes its vouchers, measurements and media with it. They all get the privacy of the dataset that they move to."
      />
      <SearchBox label="Search the individuals" action={path} parameters={parameters} />
      <ActionForm
        action={batchAction}
        submit="Move or delete them"
        confirm="Go ahead with these records?"
        hidden={{ uuid: dataset.uuid }}
      >
        {"mistake" in listing ? (
          <p>{listing.mistake}</p>
        ) : (
          <Individuals site={site} listing={listing} />
        )}
        {"total" in listing && (
          <Pager
            path={path}
            parameters={parameters}
            from={listing.query.from}
            size={PAGE}
            total={listing.total}
          />
        )}
        <div className="grid items-end gap-4 sm:grid-cols-2">
          <Input
            name="which"
            label="Which records"
            options={{ ticked: "The ticked individuals", all: "Everything in this dataset" }}
          />
          <Input
            name="to"
            label="What to do"
            hint={
              destinations.length > 0
                ? undefined
                : "To move them, you must be a collaborator of another dataset."
            }
            options={{ "": "Choose…", ...Object.fromEntries(destinations), delete: "Delete them" }}
          />
        </div>
      </ActionForm>
    </div>
  );
}
