import type { Review } from "#features/curation/review";
import { keyFields } from "#features/keys/item-keys";
import { ActionForm } from "../form/action-form";
import { Inputs } from "../form/inputs";
import { KeyList } from "../form/key-list";
import { Panel } from "../headings";
import { issueKeyAction, revokeKeyAction } from "./access-actions";

export function Keys({ review: { keys, managesKeys }, uuid }: { review: Review; uuid: string }) {
  if (!keys) return null;
  const described = keys.map((key) => ({
    ...key,
    detail: keyFields.scope.options?.[key.scope] ?? key.scope,
  }));
  return (
    <Panel title="Keys" intro="Each opens this record alone, in the browser or from a script.">
      <KeyList
        keys={described}
        revoke={managesKeys ? revokeKeyAction : undefined}
        hidden={{ uuid }}
      />
      {managesKeys && (
        <details>
          <summary className="link mb-2 w-fit py-1 text-sm">Issue another key</summary>
          <ActionForm action={issueKeyAction} submit="Issue the key" secondary hidden={{ uuid }}>
            <Inputs fields={keyFields} />
          </ActionForm>
        </details>
      )}
    </Panel>
  );
}
