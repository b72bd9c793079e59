import { getContext } from "#app/_server/pages";
import { pick } from "#base/json";
import { isKeptClosed, WITHDRAWN } from "#catalogues/datasets/releases/release-type";
import { Banner } from "#components/banner";
import { Details } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { DecisionButtons } from "#components/review/decision-buttons";
import { mayDownload } from "#core/access/policy";
import { tagOf } from "#core/records/versions";
import { availableTransitions, buttonOf } from "#core/types/transitions";

function Standing({
  page: { version, frame, state, insider },
}: Pick<ViewProps<"DatasetRelease">, "page">) {
  if (version.status === WITHDRAWN)
    return (
      <Banner tone="warning" title="This release is withdrawn">
        <p>{state.notice}</p>
        {!insider && (
          <p className="whitespace-pre-line">The reason given: {frame.withdrawal_reason}</p>
        )}
      </Banner>
    );
  return (
    isKeptClosed(version) && (
      <Banner title="This release is more restricted than its dataset">
        <p>
          It was frozen while fewer people could read the dataset, and may hold records that have
          been taken out since. An administrator of the dataset can open it.
        </p>
      </Banner>
    )
  );
}

export async function ReleaseView({ page }: ViewProps<"DatasetRelease">) {
  const { caller } = await getContext();
  const { type, version, values } = page;
  const actions = availableTransitions(type, caller, version)
    .filter(({ name }) => name !== "open" || isKeptClosed(version))
    .map(buttonOf);
  const subject = { uuid: version.uuid, title: version.title, tag: tagOf(version), actions };
  const offered = mayDownload(type, caller, version);
  return (
    <ItemFrame page={page} standing={<Standing page={page} />}>
      <DecisionButtons subjects={[subject]} secondary />
      <Details page={page} values={pick(values, (name) => offered || name !== "file")} />
    </ItemFrame>
  );
}
