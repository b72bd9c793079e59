import { getSignedIn, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { Empty, PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { QueuePage } from "#components/queue/queue-page";
import { Awaiting, Notifications, Shared } from "#components/work/panels";
import { readMyWork } from "#features/curation/my-work";
import { readOwnSubmissions } from "#features/curation/queue";

export const metadata = { title: "My work" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const parameters = await parametersOf(searchParams);
  const queue = await orErrorPage(readOwnSubmissions(site, caller, parameters));
  const work = await readMyWork(site, caller);
  return (
    <>
      <PageHeading title="My work">
        <Link href="/submit" className="button button-primary">
          Submit something
        </Link>
      </PageHeading>
      <div className="mb-10 grid items-start gap-6 md:grid-cols-2">
        <div className="min-w-0 space-y-6">
          <Awaiting awaiting={work.awaiting} />
          <Shared shared={work.shared} />
        </div>
        <Notifications notifications={work.notifications} />
      </div>
      <h2>My submissions</h2>
      <p className="mt-1 mb-4 text-sm text-muted">
        What you submitted without signing in opens{" "}
        <Link href="/key" className="link">
          with its key
        </Link>
        .
      </p>
      <QueuePage
        site={site}
        path="/my"
        file="/@@submissions"
        parameters={parameters}
        queue={queue}
        usual="All"
        empty={<Empty title={parameters.size > 0 ? "Nothing matches" : "Nothing here yet"} />}
      />
    </>
  );
}
