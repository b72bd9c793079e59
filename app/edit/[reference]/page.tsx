import { getContext, getRecord, orErrorPage, type RecordProps } from "#app/_server/pages";
import { LastReason } from "#components/review/last-reason";
import { Wizard } from "#components/wizard/wizard";
import { openForm } from "#core/forms/form";
import { shortened } from "#core/text";

export async function generateMetadata(props: RecordProps) {
  return { title: `Edit ${(await getRecord(props)).title}` };
}

export default async function Page(props: RecordProps) {
  const version = await getRecord(props);
  const { site, caller } = await getContext();
  const setup = await orErrorPage(openForm(site, caller, site.types.get(version.type), version));
  return (
    <>
      <div className="mx-auto mb-6 max-w-5xl empty:hidden">
        <LastReason version={version} />
      </div>
      <Wizard setup={setup} heading={`Edit ${shortened(version.title, 40)}`} />
    </>
  );
}
