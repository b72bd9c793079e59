import { getContext } from "#app/_server/pages";
import { nameOf } from "#core/types/display";
import type { Version } from "#core/types/version";
import { listRelated, mayRelate, mayUnrelate } from "#features/relations/relations";
import { ActionForm } from "../form/action-form";
import { LabelLink } from "../values";
import { relateAction, unrelateAction } from "./actions";
import { RecordInput } from "./record-input";
import { SideBox } from "./side-box";

export async function Related({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const related = await listRelated(site, caller, version);
  const [adds, removes] = [mayRelate, mayUnrelate].map((may) => may(site, caller, version));
  if (related.length === 0 && !adds) return null;
  const { uuid } = version;
  return (
    <SideBox title="Related records">
      <ul className="space-y-3 empty:hidden">
        {related.map((item) => (
          <li key={item.uuid} className="flex items-start justify-between gap-3">
            <p className="min-w-0">
              <LabelLink label={nameOf(item)} href={item["@id"]} />
              <span className="block text-muted">
                {site.types.find(item["@type"][0] ?? "")?.title}
              </span>
            </p>
            {removes && (
              <ActionForm
                action={unrelateAction}
                submit="Remove"
                submitDetail={item.title}
                hidden={{ uuid, item: item.uuid }}
                compact
              />
            )}
          </li>
        ))}
      </ul>
      {adds && (
        <details>
          <summary className="link mb-2 w-fit py-1">Name a related record</summary>
          <ActionForm action={relateAction} submit="Relate it" secondary hidden={{ uuid }}>
            <RecordInput
              name="item"
              label="Its accession or address"
              hint="From another catalogue. Type a name for suggestions. Both pages show the link, to those who may see both."
            />
          </ActionForm>
        </details>
      )}
    </SideBox>
  );
}
