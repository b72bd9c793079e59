import { parametersOf, type SearchParams } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { ActionForm } from "#components/form/action-form";
import { Inputs, NewPassword } from "#components/form/inputs";
import { Narrow } from "#components/headings";
import { isSetupToken, setupFields } from "#features/accounts/setup";
import { setupAction } from "../actions";

export const metadata = { title: "Set up this site" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const token = (await parametersOf(searchParams)).get("token") ?? "";
  if (!(await isSetupToken(getSite(), token))) {
    return (
      <Narrow
        title="This link no longer works"
        intro="Either the site has its administrator, or it was started again and has printed a newer link."
      />
    );
  }
  return (
    <Narrow
      title="Set up this site"
      intro="Name it, and create the administrator's account. It can take submissions straight afterwards."
    >
      <ActionForm action={setupAction} submit="Set up the site" hidden={{ token }}>
        <Inputs fields={setupFields} />
        <NewPassword />
      </ActionForm>
    </Narrow>
  );
}
