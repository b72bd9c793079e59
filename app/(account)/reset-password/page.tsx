import { parametersOf, type SearchParams } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { ActionForm } from "#components/form/action-form";
import { NewPassword } from "#components/form/inputs";
import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { isLiveToken } from "#features/accounts/tokens";
import { resetPasswordAction } from "../actions";

export const metadata = { title: "Choose a password" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const token = (await parametersOf(searchParams)).get("token") ?? "";
  if (!(await isLiveToken(getSite(), token, "reset"))) {
    return (
      <Narrow title="This link has expired or has been used">
        <Link href="/forgot-password" className="button button-primary">
          Ask for a new link
        </Link>
      </Narrow>
    );
  }
  return (
    <Narrow title="Choose a password" intro="You will be signed out everywhere else.">
      <ActionForm action={resetPasswordAction} submit="Set the password" hidden={{ token }}>
        <NewPassword label="New password" />
      </ActionForm>
    </Narrow>
  );
}
