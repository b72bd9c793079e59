import { getAdministrator, getSiteName } from "#app/_server/pages";
import { inSentence } from "#base/text";
import { urls } from "#base/urls";
import { AdminNotices } from "#components/admin-notices";
import { Banner } from "#components/banner";
import { ActionForm } from "#components/form/action-form";
import { Inputs } from "#components/form/inputs";
import { PageHeading, Panel } from "#components/headings";
import { Link } from "#components/link";
import { siteFields } from "#features/accounts/setup";
import { PipelinePanel } from "../_catalogues/sequences/pipeline-panel";
import { renameAction } from "./actions";
import { RefusedMail } from "./refused-mail";

export const metadata = { title: "Administration" };

export default async function Page() {
  const { site, caller } = await getAdministrator();
  const lists = site.types.all.filter(({ offered, off }) => offered && !off);
  return (
    <>
      <PageHeading
        title="Administration"
        intro="The site is taking submissions. Appoint curators on the users page, and fill the lists that forms choose from."
      />
      <AdminNotices site={site} caller={caller} />
      <RefusedMail site={site} caller={caller} />
      <div className="space-y-6">
        {!site.env.smtpUrl && (
          <Banner title="No mail server is set">
            <p>
              Mail stays in{" "}
              <Link href="/admin/outbox" className="link">
                the outbox
              </Link>
              , and new accounts work without confirming their address. Set SMTP_URL to send it.
            </p>
          </Banner>
        )}
        <PipelinePanel site={site} caller={caller} />
        <Panel
          title="Lists that forms choose from"
          intro="An entry that is in use cannot be deleted. Stop offering it instead; records keep it."
        >
          <ul className="divide-y divide-line">
            {lists.map((type) => (
              <li key={type.name} className="flex items-center justify-between gap-4 py-3">
                <div>
                  <Link href={`${urls.collection(type)}?view=table`} className="link font-medium">
                    {type.plural}
                  </Link>
                  <p className="text-sm text-muted">{type.description}</p>
                </div>
                <Link href={urls.submit(type)} className="button button-small">
                  Add<span className="sr-only"> to {inSentence(type.plural)}</span>
                </Link>
              </li>
            ))}
          </ul>
        </Panel>
        <Panel
          title="This site"
          intro="Its logo, catalogues, accession prefixes and ways of signing in are chosen in the settings file."
        >
          {site.settings.siteName ? (
            <p>The settings name it {site.settings.siteName}.</p>
          ) : (
            <ActionForm action={renameAction} submit="Rename the site" secondary keepValues>
              <Inputs fields={siteFields} values={{ site_name: await getSiteName() }} />
            </ActionForm>
          )}
        </Panel>
      </div>
    </>
  );
}
