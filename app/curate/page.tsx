import { getSignedIn, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { Banner } from "#components/banner";
import { Empty, PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { QueuePage } from "#components/queue/queue-page";
import { formatDay } from "#core/types/display";
import { transitionNamed } from "#features/curation/action-titles";
import { curatedTypes } from "#features/curation/assignment";
import { readQueue } from "#features/curation/queue";

export const metadata = { title: "Curation queue" };

/** What the list holds while no status is chosen. */
function usualOf(parameters: URLSearchParams): string {
  const [submitted, decided] = [parameters.get("submitted"), parameters.get("decided")];
  if (submitted) return `Submitted in the week of ${formatDay(submitted)}`;
  if (decided) return `Decided in the week of ${formatDay(decided)}`;
  return parameters.get("assignee") ? "Waiting for you" : "Waiting";
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const parameters = await parametersOf(searchParams);
  const step = curatedTypes(site)
    .map((type) => transitionNamed(type, parameters.get("after") ?? ""))
    .findLast(Boolean);
  parameters.delete("after");
  const queue = await orErrorPage(readQueue(site, caller, parameters));
  const empty =
    parameters.size > 0 ? (
      <Empty title="Nothing matches" />
    ) : (
      <Empty title="Nothing is waiting">New submissions and changes will appear here.</Empty>
    );
  return (
    <>
      <PageHeading
        title="Curation queue"
        intro="Submissions from every catalogue. Open one to review it, or tick several to decide on them together."
      >
        <Link href="/curate?assignee=me" className="button">
          Assigned to me
        </Link>
        <Link href="/curate/dashboard" className="button">
          Dashboard
        </Link>
      </PageHeading>
      {step && (
        <div className="mb-4">
          <Banner tone="success" role="status">
            <p>The record was {step.done}, and has left the queue.</p>
          </Banner>
        </div>
      )}
      <QueuePage
        site={site}
        path="/curate"
        file="/@@queue"
        parameters={parameters}
        queue={queue}
        usual={usualOf(parameters)}
        empty={empty}
      />
    </>
  );
}
