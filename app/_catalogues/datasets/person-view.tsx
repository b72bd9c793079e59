import { getContext } from "#app/_server/pages";
import { ActionForm } from "#components/form/action-form";
import { Details } from "#components/item/details";
import { Incoming } from "#components/item/incoming";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { claimAction } from "./actions";

export async function PersonView({ page }: ViewProps<"Person">) {
  const { caller } = await getContext();
  const hasAccount = page.incoming.some(({ field }) => field === "person");
  const claim = caller.user && !hasAccount && (
    <ActionForm
      action={claimAction}
      submit="This is me"
      confirm="Link this person to your account? A curator may have to confirm it."
      hidden={{ uuid: page.version.uuid }}
      compact
      secondary
    />
  );
  return (
    <ItemFrame page={page} actions={claim}>
      <Details page={page} />
      <Incoming page={page} />
    </ItemFrame>
  );
}
