import { bulkChangeAction } from "#app/_components/imports/actions";
import { getSignedIn, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { Refusal } from "#base/errors";
import { count } from "#base/text";
import { ActionForm, Input } from "#components/form/action-form";
import { Empty, PageHeading, Panel } from "#components/headings";
import { Link } from "#components/link";
import { nameOf } from "#core/types/display";
import { commonFields } from "#features/imports/bulk-change";
import { CLEAR } from "#features/imports/editable-cells";
import { findEditable } from "#features/imports/editable-download";

export const metadata = { title: "Change many records" };

const MOST_LISTED = 200;

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const search = await parametersOf(searchParams);
  const found = await orErrorPage(findEditable(site, caller, search).catch(tooMany));
  const versions = typeof found === "string" ? [] : found;
  const fields = {
    "": "Choose a field",
    ...commonFields(site, caller, versions),
    status: "None: discard the records",
  };
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <PageHeading
        title="Change many records"
        intro="You see every old and new value before anything is stored."
      >
        <Link href={`/search/?${search}`} className="link text-sm">
          Back to the search
        </Link>
      </PageHeading>
      {versions.length === 0 ? (
        <Empty title={typeof found === "string" ? found : "You may edit none of these records"} />
      ) : (
        <>
          <Panel title="In a spreadsheet">
            <p>
              Download the {count(versions.length, "record")} that you may edit, change any cells,
              and send the file back.
            </p>
            <div className="flex flex-wrap gap-2">
              <a href={`/items/@@editable?${search}`} className="button">
                Download for editing
              </a>
              <Link href="/import?update=true" className="button">
                Send it back
              </Link>
            </div>
          </Panel>
          <Panel title="One field at once">
            <ActionForm
              action={bulkChangeAction}
              submit="Check the change"
              hidden={{ search: String(search) }}
            >
              <Input name="field" label="Field" options={fields} />
              <Input
                name="value"
                label="New value"
                hint={`As you would write it in a table. ${CLEAR} takes the value away.`}
              />
              <Input
                name="which"
                label="Which records"
                options={{
                  all: `All ${versions.length.toLocaleString("en")} that match`,
                  ticked: "Those ticked below",
                }}
              />
              <details>
                <summary className="link w-fit py-1">Tick records</summary>
                {versions.slice(0, MOST_LISTED).map((version) => (
                  <label key={version.uuid} className="flex items-center gap-3 py-1 text-sm">
                    <input type="checkbox" name="records" value={version.uuid} className="tick" />
                    {nameOf(version)}
                  </label>
                ))}
                {versions.length > MOST_LISTED && (
                  <p className="text-sm text-muted">To tick others, narrow the search.</p>
                )}
              </details>
            </ActionForm>
          </Panel>
        </>
      )}
    </div>
  );
}

function tooMany(error: unknown): string {
  if (error instanceof Refusal && error.code === 422) return error.message;
  throw error;
}
