import { getAdministrator } from "#app/_server/pages";
import { AutoRefresh } from "#components/auto-refresh";
import { Banner } from "#components/banner";
import { ActionForm } from "#components/form/action-form";
import { PageHeading, Panel } from "#components/headings";
import { formatMoment } from "#core/types/display";
import { readSources } from "#features/administration/sources";
import { syncAction } from "../actions";

export const metadata = { title: "Outside data" };

export default async function Page() {
  const { site, caller } = await getAdministrator();
  const sources = await readSources(site, caller);
  return (
    <>
      <PageHeading
        title="Outside data"
        intro="The site keeps its own copy of these, and refreshes it at night. A failure leaves the copy as it was."
      />
      <AutoRefresh pauseMs={3000} />
      <div className="grid items-start gap-6 md:grid-cols-2">
        {sources.map(({ name, title, held, synced_at, errors, offline }) => (
          <Panel
            key={name}
            title={title}
            intro={synced_at ? `Last fetched ${formatMoment(synced_at)}` : "Never fetched"}
          >
            <p>{held}</p>
            {errors.length > 0 && (
              <Banner tone="warning" title="The last attempt failed">
                {errors.map((error) => (
                  <p key={error}>{error}</p>
                ))}
              </Banner>
            )}
            {offline ? (
              <p className="text-sm text-muted">
                This site is offline, so it does not ask {title}.
              </p>
            ) : (
              <ActionForm
                action={syncAction}
                submit="Sync now"
                submitDetail={title}
                hidden={{ name }}
                compact
              />
            )}
          </Panel>
        ))}
      </div>
    </>
  );
}
