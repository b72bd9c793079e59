import { ActionForm } from "#components/form/action-form";
import { Inputs } from "#components/form/inputs";
import { Narrow } from "#components/headings";
import { emailField } from "#features/accounts/fields";
import { requestResetAction } from "../actions";

export const metadata = { title: "Reset your password" };

export default function Page() {
  return (
    <Narrow
      title="Reset your password"
      intro="We will send you a link with which to choose a new one."
    >
      <ActionForm action={requestResetAction} submit="Send the link">
        <Inputs fields={{ email: emailField }} />
      </ActionForm>
    </Narrow>
  );
}
