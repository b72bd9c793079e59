import { getSignedIn, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { Empty, PageHeading } from "#components/headings";
import { QueuePage } from "#components/queue-page";
import { readQueue } from "#core/workflow/queue";

export const metadata = { title: "Curation queue" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const parameters = await parametersOf(searchParams);
  const queue = await orErrorPage(readQueue(site, caller, parameters));
  const empty =
    parameters.get("q") || parameters.get("status") ? (
      <Empty title="Nothing matches" />
    ) : (
      <Empty title="Nothing is waiting">New submissions and changes will appear here.</Empty>
    );
  return (
    <>
      <PageHeading
        title="Curation queue"
        intro="Submissions from every catalogue. Open one to review it, or tick several to decide on them together."
      />
      <QueuePage
        site={site}
        path="/curate"
        file="/@@queue"
        parameters={parameters}
        queue={queue}
        usual="Waiting"
        empty={empty}
      />
    </>
  );
}
