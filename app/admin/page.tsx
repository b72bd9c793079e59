import Link from "next/link";
import { getAdministrator } from "#app/_server/pages";
import { AdminNotices } from "#components/admin-notices";
import { Banner } from "#components/banner";
import { PageHeading, Panel } from "#components/headings";
import { inSentence } from "#core/text";
import { urls } from "#core/urls";

export const metadata = { title: "Administration" };

export default async function Page() {
  const { site, caller } = await getAdministrator();
  const lists = site.types.all.filter(({ offered }) => offered);
  return (
    <>
      <PageHeading
        title="Administration"
        intro="The site is taking submissions. Appoint curators on the users page, and fill the lists that forms choose from."
      />
      <AdminNotices site={site} caller={caller} />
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
        <Panel title="Lists that forms choose from">
          <ul className="divide-y divide-line">
            {lists.map((type) => (
              <li key={type.name} className="flex items-center justify-between gap-4 py-3">
                <div>
                  <Link href={urls.collection(type)} prefetch={false} className="link font-medium">
                    {type.plural}
                  </Link>
                  <p className="text-sm text-muted">{type.description}</p>
                </div>
                <Link href={urls.submit(type)} prefetch={false} className="button button-small">
                  Add<span className="sr-only"> to {inSentence(type.plural)}</span>
                </Link>
              </li>
            ))}
          </ul>
        </Panel>
      </div>
    </>
  );
}
