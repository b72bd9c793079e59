import Link from "next/link";
import { getSignedIn, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { Empty, PageHeading } from "#components/headings";
import { QueuePage } from "#components/queue-page";
import { readOwnSubmissions } from "#core/workflow/queue";

export const metadata = { title: "My submissions" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const parameters = await parametersOf(searchParams);
  const queue = await orErrorPage(readOwnSubmissions(site, caller, parameters));
  const empty = (
    <Empty title="Nothing here">
      What you submitted without signing in opens{" "}
      <Link href="/key" className="link">
        with its key
      </Link>
      .
    </Empty>
  );
  return (
    <>
      <PageHeading title="My submissions">
        <Link href={sequenceUrls.review()} prefetch={false} className="button">
          My groups' sequences
        </Link>
        <Link href="/submit" className="button button-primary">
          Submit something
        </Link>
      </PageHeading>
      <QueuePage
        site={site}
        path="/my"
        file="/@@submissions"
        parameters={parameters}
        queue={queue}
        usual="All"
        empty={empty}
      />
    </>
  );
}
