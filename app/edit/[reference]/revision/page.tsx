import { forbidden } from "next/navigation";
import { getRecord, getSignedIn, type RecordProps } from "#app/_server/pages";
import { MODEL } from "#catalogues/models/model-shape";
import { BackLink } from "#components/back-link";
import { PageHeading } from "#components/headings";
import { InBrowser } from "#components/in-browser";
import { mayEdit } from "#core/access/policy";
import { pathOf } from "#core/records/versions";
import { ReviseForm } from "../../../_catalogues/models/revise-form";

export const metadata = { title: "Upload a revision" };

export default async function Page(props: RecordProps) {
  const { site, caller, user } = await getSignedIn();
  const version = await getRecord(props, MODEL);
  if (!mayEdit(site.types.get(MODEL), caller, version)) forbidden();
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <BackLink href={pathOf(site, version)}>{version.title}</BackLink>
      <PageHeading
        title="Upload a revision"
        intro={`It follows revision ${version.number}, which stays as it is.`}
      />
      <InBrowser>
        <ReviseForm uuid={version.uuid} user={user.uuid} />
      </InBrowser>
    </div>
  );
}
