import { asObjects } from "#base/json";
import type { ItemPage } from "#core/frames/item-page";
import { Panel } from "../headings";
import { RecordSections } from "../record-sections";
import { Details } from "./details";
import { Incoming } from "./incoming";
import { ItemFrame } from "./item-frame";

/** The page of any type that has none of its own. */
export function ItemView({ page }: { page: ItemPage }) {
  const { type, labels, path, version } = page;
  const shared = { labels, item: { path, version: version.number } };
  return (
    <ItemFrame page={page}>
      <Details page={page} />
      {Object.entries(type.sheets ?? {}).map(([name, { label, fields }]) =>
        asObjects(version.sheets[name]).map((sheet) => (
          <Panel key={name} title={label}>
            <RecordSections shape={{ fields }} values={sheet} {...shared} />
          </Panel>
        )),
      )}
      <Incoming page={page} />
    </ItemFrame>
  );
}
