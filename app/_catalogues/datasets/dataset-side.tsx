import { getContext } from "#app/_server/pages";
import { managers } from "#catalogues/datasets/access/rules";
import { FORMATS } from "#catalogues/datasets/export/archive";
import { isKeptClosed, loadReleases, WITHDRAWN } from "#catalogues/datasets/releases/release-type";
import { RELEASE } from "#catalogues/datasets/shapes/names";
import { ActionForm, Input } from "#components/form/action-form";
import { SideBox } from "#components/item/side-box";
import { fileAddress, LabelLink } from "#components/values";
import { passes } from "#core/access/policy";
import type { ItemPage } from "#core/frames/item-page";
import { keepNewestReadable, pathOf } from "#core/records/versions";
import { formatDay } from "#core/types/display";
import type { VersionOf } from "#core/types/values";
import { exportAction, releaseAction } from "./actions";

function ReleaseLine({ release, path }: { release: VersionOf<"DatasetRelease">; path: string }) {
  const name = `Release ${release.properties.number ?? ""}`;
  const withdrawn = release.status === WITHDRAWN;
  return (
    <p>
      {withdrawn ? (
        name
      ) : (
        <a
          href={fileAddress(release.properties.file, { path })}
          className="link inline-block min-h-6"
        >
          {name}
        </a>
      )}
      <span className="block text-muted">
        Frozen on {formatDay(release.created_at)}.{" "}
        {withdrawn ? (
          <LabelLink label="Withdrawn" href={path} />
        ) : isKeptClosed(release) ? (
          <LabelLink label="Still restricted" href={path} />
        ) : (
          <LabelLink label="Cite it" href={path} />
        )}
      </span>
    </p>
  );
}

export async function Downloads({ page: { version, path } }: { page: ItemPage<"Dataset"> }) {
  const { site, caller } = await getContext();
  const kept = (await loadReleases(site, version)).filter(({ deleted }) => !deleted);
  const releases = site.types.only(keepNewestReadable(site, caller, kept), RELEASE);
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
        <ReleaseLine key={release.id} release={release} path={pathOf(site, release)} />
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
          confirm="Freeze the records as they are now? A release never changes, though it can be withdrawn."
          hidden={hidden}
          compact
        />
      )}
    </SideBox>
  );
}
