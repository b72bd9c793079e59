import { redirect } from "next/navigation";
import { newcomer } from "#app/_server/providers";
import { ActionForm } from "#components/form/action-form";
import { Inputs } from "#components/form/inputs";
import { Narrow } from "#components/headings";
import { accountFields } from "#features/accounts/fields";
import { finishSignUpAction } from "../../provider-actions";

export const metadata = { title: "Finish your account" };

export default async function Page() {
  const identity = await newcomer.read();
  if (!identity) redirect("/sign-in");
  return (
    <Narrow
      title="Finish your account"
      intro="You are new here, so check these details. If you have an account already, sign in with its password and connect this sign-in on your account page."
    >
      <ActionForm action={finishSignUpAction} submit="Create the account">
        <Inputs fields={accountFields} values={identity.suggested} />
      </ActionForm>
    </Narrow>
  );
}
