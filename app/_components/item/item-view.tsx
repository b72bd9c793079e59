import type { ItemPage } from "#core/frames/item-page";
import { Panel } from "../headings";
import { RecordSections } from "../record-sections";
import { ItemFrame } from "./item-frame";

/** The page of any type that has none of its own. */
export function ItemView({ page }: { page: ItemPage }) {
  const { type, values, labels, path, version } = page;
  return (
    <ItemFrame page={page}>
      <Panel title="Details">
        <RecordSections
          shape={type}
          values={values}
          labels={labels}
          item={{ path, version: version.number }}
        />
      </Panel>
    </ItemFrame>
  );
}
