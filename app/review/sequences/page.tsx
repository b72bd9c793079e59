import { notFound, redirect } from "next/navigation";
import {
  getSignedIn,
  offsetIn,
  orErrorPage,
  parametersOf,
  type SearchParams,
} from "#app/_server/pages";
import { count, inSentence } from "#base/text";
import { urls } from "#base/urls";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { listOwnGroups } from "#catalogues/sequences/members/groups";
import {
  countPending,
  REVIEW_PAGE,
  readSequenceReview,
  SHOWN,
} from "#catalogues/sequences/members/review";
import { toOrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { AutoRefresh } from "#components/auto-refresh";
import { Empty, PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { Pager } from "#components/pager";
import { Segments } from "#components/search/segments";
import { ReviewBoard } from "../../_catalogues/sequences/review/board";
import { Overview } from "../../_catalogues/sequences/review/overview";

export const metadata = { title: "Review sequences" };

const PAUSE_MS = { checking: 1000, otherwise: 15_000 };

const isShown = (name: string): name is keyof typeof SHOWN => Object.hasOwn(SHOWN, name);

async function readPage(parameters: URLSearchParams) {
  const { site, caller, user } = await getSignedIn();
  const [organisms, groups] = await Promise.all([
    countPending(site, caller),
    listOwnGroups(site, caller),
  ]);
  const { organism } =
    organisms.find((each) => each.organism.key === parameters.get("organism")) ?? {};
  if (!organism) {
    // The address must name one, or the page would move on to another as soon as this one was done.
    const first = organisms.find(({ pending }) => pending > 0) ?? organisms[0] ?? notFound();
    redirect(sequenceUrls.review({ organism: first.organism.key }));
  }
  const group = groups.find(({ item_id }) => String(item_id) === parameters.get("group"));
  const query = {
    groupIds: group && [group.item_id],
    show: parameters.getAll("show").find(isShown),
    kind: parameters.get("kind") ?? undefined,
    from: offsetIn(parameters),
  };
  const review = await orErrorPage(readSequenceReview(site, caller, organism, query));
  return {
    user,
    organisms,
    organism,
    groups,
    group,
    query,
    review,
    type: site.types.get(organism.type),
  };
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const parameters = await parametersOf(searchParams);
  const { user, organisms, organism, groups, group, query, review, type } =
    await readPage(parameters);
  const here = { organism: organism.key };
  const received = Number(parameters.get("received"));
  parameters.delete("received");
  return (
    <>
      <AutoRefresh pauseMs={review.counts.waiting > 0 ? PAUSE_MS.checking : PAUSE_MS.otherwise} />
      <PageHeading
        title="Review sequences"
        intro="Your groups' entries stay private until you release them."
      >
        <Link href={sequenceUrls.revise(here)} className="button">
          Revise released ones
        </Link>
        <Link href={sequenceUrls.submit(here)} className="button">
          Submit more
        </Link>
      </PageHeading>
      <div className="mb-6 flex flex-wrap gap-3">
        <Segments
          label="Organism"
          segments={organisms.map(({ organism: { key, displayName }, pending }) => ({
            label: displayName,
            count: pending || undefined,
            href: sequenceUrls.review({ organism: key }),
            current: key === organism.key,
          }))}
        />
        {groups.length > 1 && (
          <Segments
            label="Group"
            segments={[
              { label: "All groups", href: sequenceUrls.review(here), current: !group },
              ...groups.map((each) => ({
                label: each.title,
                href: sequenceUrls.review({ ...here, group: String(each.item_id) }),
                current: each === group,
              })),
            ]}
          />
        )}
      </div>
      <ReviewBoard
        key={organism.key}
        organism={toOrganismForm(organism)}
        user={user.uuid}
        groupIds={query.groupIds}
        review={review}
        notice={received > 0 ? `Received ${count(received, "entry", "entries")}.` : undefined}
      >
        {review.all > 0 ? (
          <Overview
            review={review}
            {...query}
            narrowed={(by) =>
              sequenceUrls.review({
                ...here,
                ...(group && { group: String(group.item_id) }),
                ...by,
              })
            }
          />
        ) : (
          <Empty title="Nothing is waiting">
            <Link href={urls.collection(type)} className="link">
              See the released {inSentence(type.plural)}
            </Link>
          </Empty>
        )}
      </ReviewBoard>
      <Pager
        path={sequenceUrls.review()}
        parameters={parameters}
        from={query.from}
        size={REVIEW_PAGE}
        total={review.total}
      />
    </>
  );
}
