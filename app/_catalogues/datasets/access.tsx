import { getContext } from "#app/_server/pages";
import { urls } from "#base/urls";
import { waitingRequests } from "#catalogues/datasets/requests/access-requests";
import { ACCESS_REQUEST } from "#catalogues/datasets/shapes/names";
import { Banner } from "#components/banner";
import { Panel } from "#components/headings";
import { Link } from "#components/link";
import { DecisionButtons } from "#components/review/decision-buttons";
import type { ItemPage } from "#core/frames/item-page";
import { loadReadable, tagOf } from "#core/records/versions";
import { formatDay } from "#core/types/display";
import { availableTransitions, buttonOf } from "#core/types/transitions";

/** For someone who may not read the records. */
export async function Restricted({
  page: { version, values, path },
}: {
  page: ItemPage<"Dataset">;
}) {
  const { site, caller } = await getContext();
  const [asked] = caller.user ? await waitingRequests(site, caller, version) : [];
  const forUsers = values.privacy === "registered";
  const href = forUsers
    ? urls.signIn(path)
    : urls.submit(site.types.get(ACCESS_REQUEST), { dataset: version.uuid });
  if (asked) return null;
  return (
    <Banner title="The records of this dataset are restricted">
      <p>
        {forUsers
          ? "Anyone with an account can read them."
          : "Its administrators decide who may read them."}
      </p>
      <Link href={href} className="button button-primary">
        {forUsers ? "Sign in" : "Ask for access"}
      </Link>
    </Banner>
  );
}

/** An administrator's to decide, or the caller's own to withdraw. */
export async function AccessRequests({ page: { version } }: { page: ItemPage<"Dataset"> }) {
  const { site, caller } = await getContext();
  const requests = caller.user ? await waitingRequests(site, caller, version) : [];
  if (requests.length === 0) return null;
  const people = await loadReadable(
    site,
    caller,
    requests.flatMap(({ properties }) => properties.requester ?? []),
  );
  return (
    <Panel title="Requests for access">
      <ul className="divide-y divide-line text-sm">
        {requests.map((request) => {
          const { uuid, properties, created_at } = request;
          const title =
            people.find((person) => person.uuid === properties.requester)?.title ?? "Someone";
          const actions = availableTransitions(site.types.get(ACCESS_REQUEST), caller, request).map(
            buttonOf,
          );
          return (
            <li key={uuid} className="space-y-2 py-3 first:pt-0 last:pb-0">
              <p>
                <strong>{title}</strong> asked on {formatDay(created_at)}, for {properties.use}:
              </p>
              <p className="whitespace-pre-line">{properties.description}</p>
              <DecisionButtons subjects={[{ uuid, title, tag: tagOf(request), actions }]} />
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
