import { getContext } from "#app/_server/pages";
import { inSentence } from "#base/text";
import { formatDay } from "#core/types/display";
import type { Version } from "#core/types/version";
import { linkFields, listLinks, mayManageLinks } from "#features/keys/reviewer-links";
import { ActionForm } from "../form/action-form";
import { Inputs } from "../form/inputs";
import { KeyList } from "../form/key-list";
import { Panel } from "../headings";
import { issueLinkAction, revokeLinkAction } from "./access-actions";

export async function ReviewerLinks({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  if (!mayManageLinks(site, caller, version)) return null;
  const links = (await listLinks(site, caller, version)).map(({ expires_at, ...link }) => ({
    ...link,
    detail: expires_at
      ? `${expires_at < new Date() ? "Expired" : "Expires"} ${formatDay(expires_at)}`
      : "",
  }));
  const hidden = { uuid: version.uuid };
  const noun = inSentence(site.types.get(version.type).title);
  return (
    <Panel
      title="Reviewer links"
      intro={`Whoever has one can read this ${noun} without an account, until it expires or you revoke it.`}
    >
      <KeyList keys={links} revoke={revokeLinkAction} hidden={hidden} />
      <ActionForm action={issueLinkAction} submit="Make a link" secondary hidden={hidden}>
        <Inputs fields={linkFields} />
      </ActionForm>
    </Panel>
  );
}
