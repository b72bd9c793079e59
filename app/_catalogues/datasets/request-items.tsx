import { getContext } from "#app/_server/pages";
import { unique } from "#base/collections";
import { pick } from "#base/json";
import { nextStates } from "#catalogues/datasets/requests/request-decisions";
import { COLLECTION_REQUEST } from "#catalogues/datasets/shapes/names";
import type { ItemState } from "#catalogues/datasets/shapes/requests";
import { ITEM_STATES } from "#catalogues/datasets/shapes/requests";
import { StateBadge } from "#components/badges";
import { ActionForm, AskedWhenNeeded, Input } from "#components/form/action-form";
import { Panel } from "#components/headings";
import { Details } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { LabelLink } from "#components/values";
import { loadReadable, pathOf } from "#core/records/versions";
import type { Version } from "#core/types/version";
import type { State } from "#core/types/workflow";
import { decideItemsAction, registerAction } from "./actions";

const STEPS: Partial<Record<ItemState, string>> = {
  applied: "Apply",
  lent: "Lend",
  returned: "Mark as returned",
  donated: "Donate",
  supplied: "Mark as supplied",
  refused: "Refuse",
  withdrawn: "Withdraw",
};

const TONES: Partial<Record<ItemState, State["tone"]>> = {
  requested: "attention",
  lent: "progress",
  refused: "refused",
  withdrawn: "muted",
};

/** Without a record, each step is for all that can take it. */
function Steps({
  states,
  uuid,
  record,
}: {
  states: ItemState[];
  uuid: string;
  record?: { uuid: string; title: string };
}) {
  return (
    <div className="flex flex-wrap items-end gap-2">
      {states
        .filter((state) => state in STEPS)
        .map((state) => (
          <ActionForm
            key={state}
            action={decideItemsAction}
            submit={`${STEPS[state]}${record ? "" : " all"}`}
            submitDetail={record?.title}
            hidden={{ uuid, state, ...(record && { records: record.uuid }) }}
            compact
          >
            {state === "refused" && <AskedWhenNeeded name="reason" label="Reason" />}
          </ActionForm>
        ))}
    </div>
  );
}

/** One form, so that every number that was typed goes with it. */
function Registration({ uuid, items }: { uuid: string; items: { uuid: string; title: string }[] }) {
  if (items.length === 0) return null;
  return (
    <Panel title="Register as vouchers">
      <ActionForm
        action={registerAction}
        submit="Register the ticked individuals"
        hidden={{ uuid }}
      >
        {items.map((item) => (
          <div
            key={item.uuid}
            className="grid items-end gap-x-6 gap-y-1 text-sm sm:grid-cols-[1fr_2fr]"
          >
            <label className="flex min-h-10 cursor-pointer items-center gap-3 font-medium">
              <input
                type="checkbox"
                name="records"
                value={item.uuid}
                defaultChecked
                className="tick"
              />
              {item.title}
            </label>
            <Input name={item.uuid} label={`Catalogue number of ${item.title}`} optional />
          </div>
        ))}
      </ActionForm>
    </Panel>
  );
}

export async function RequestItems({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const request = site.types.narrow(version, COLLECTION_REQUEST);
  const records = await loadReadable(site, caller, request.properties.records ?? []);
  const items = (request.properties.items ?? []).map((item) => {
    const record = records.find(({ uuid }) => uuid === item.record);
    return {
      uuid: item.record,
      title: record?.title ?? "A record that is not visible to you",
      href: record && pathOf(site, record),
      state: item.state,
      reason: item.reason,
      next: nextStates(caller, request, item),
    };
  });
  const open = items.filter(({ next }) => next.length > 0);
  return (
    <>
      <Registration
        uuid={version.uuid}
        items={items.filter(({ next }) => next.includes("registered"))}
      />
      <Panel title="Records">
        {open.length > 1 && (
          <Steps states={unique(open.flatMap(({ next }) => next))} uuid={version.uuid} />
        )}
        <ul className="divide-y divide-line text-sm">
          {items.map((item) => (
            <li key={item.uuid} className="space-y-2 py-3 last:pb-0">
              <p className="flex flex-wrap items-center justify-between gap-3 font-medium">
                <LabelLink label={item.title} href={item.href} />
                <StateBadge
                  state={{
                    label: ITEM_STATES[item.state],
                    tone: TONES[item.state],
                  }}
                />
              </p>
              {item.reason && <p className="whitespace-pre-line">{item.reason}</p>}
              <Steps states={item.next} uuid={version.uuid} record={item} />
            </li>
          ))}
        </ul>
      </Panel>
    </>
  );
}

export function RequestView({ page }: ViewProps<"BiocollectionRequest">) {
  const { values, version } = page;
  return (
    <ItemFrame page={page}>
      <Details
        page={page}
        title="The request"
        values={pick(values, (name) => name !== "items" && name !== "records")}
      />
      <RequestItems version={version} />
    </ItemFrame>
  );
}
