import { getContext } from "#app/_server/pages";
import { FORMATS } from "#catalogues/datasets/export/archive";
import { managers } from "#catalogues/datasets/rules";
import { loadReleases } from "#catalogues/datasets/summary";
import { ActionForm, Input } from "#components/form/action-form";
import { SideBox } from "#components/item/side-box";
import { fileAddress, LabelLink } from "#components/values";
import { passes } from "#core/access/policy";
import type { ItemPage } from "#core/frames/item-page";
import { pathOf } from "#core/store/versions";
import { formatDay } from "#core/types/display";
import { asText } from "#core/types/json";
import { exportAction, releaseAction } from "./actions";

export async function Downloads({ page: { version, path } }: { page: ItemPage }) {
  const { site, caller } = await getContext();
  const releases = await loadReleases(site, version);
  const hidden = { uuid: version.uuid };
  return (
    <SideBox title="Download">
      <p>
        <a href={`${path}@@download`} className="link inline-block min-h-6">
          Darwin Core Archive
        </a>
        <span className="block text-muted">The records as they are now</span>
      </p>
      {releases.toReversed().map((release) => (
        <p key={release.id}>
          <a
            href={fileAddress(release.properties.file, { path: pathOf(site, release) })}
            className="link inline-block min-h-6"
          >
            Release {asText(release.properties.number)}
          </a>
          <span className="block text-muted">
            Frozen on {formatDay(release.created_at)}.{" "}
            <LabelLink label="Cite it" href={pathOf(site, release)} />
          </span>
        </p>
      ))}
      {caller.user && (
        <details>
          <summary className="link mb-2 w-fit py-1">Export in the background</summary>
          <ActionForm action={exportAction} submit="Export" secondary hidden={hidden}>
            <Input name="format" label="Format" options={FORMATS} />
          </ActionForm>
        </details>
      )}
      {passes(managers, caller, version) && (
        <ActionForm
          action={releaseAction}
          submit="Freeze a release"
          confirm="Freeze the records as they are now? A release never changes, and cannot be taken back."
          hidden={hidden}
          compact
        />
      )}
    </SideBox>
  );
}
