import { forbidden } from "next/navigation";
import { getRecord, getSignedIn, type RecordProps } from "#app/_server/pages";
import { fileSize, shortened } from "#base/text";
import { editors } from "#catalogues/datasets/access/rules";
import { listTraitNames } from "#catalogues/datasets/import/start-import";
import { DATASET } from "#catalogues/datasets/shapes/names";
import { InBrowser } from "#components/in-browser";
import { passes } from "#core/access/policy";
import { pathOf } from "#core/records/versions";
import { ImportWizard } from "../../../_catalogues/datasets/import-wizard";

export const metadata = { title: "Import into a dataset" };

export default async function Page(props: RecordProps) {
  const { site, caller, user } = await getSignedIn();
  const version = await getRecord(props, DATASET);
  if (!passes(editors, caller, version)) forbidden();
  return (
    <InBrowser heading={metadata.title}>
      <ImportWizard
        dataset={{
          uuid: version.uuid,
          path: pathOf(site, version),
          title: shortened(version.title, 40),
        }}
        user={user.uuid}
        traits={await listTraitNames(site)}
        limit={fileSize(site.settings.limits.importBytes)}
      />
    </InBrowser>
  );
}
