import { ActionForm } from "#components/form/action-form";
import { Inputs, NewPassword } from "#components/form/inputs";
import { Narrow } from "#components/headings";
import { accountFields } from "#features/accounts/fields";
import { signUpAction } from "../actions";

export const metadata = { title: "Create an account" };

export default function Page() {
  return (
    <Narrow
      title="Create an account"
      intro="It keeps your submissions together, and lets you edit them without their keys."
    >
      <ActionForm action={signUpAction} submit="Create the account">
        <Inputs fields={accountFields} />
        <NewPassword />
      </ActionForm>
    </Narrow>
  );
}
