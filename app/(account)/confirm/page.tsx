import { parametersOf, type SearchParams } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { ActionForm } from "#components/form/action-form";
import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { isLiveToken } from "#features/accounts/tokens";
import { confirmAction } from "../actions";

export const metadata = { title: "Confirm your address" };

/** It takes a click, because mail scanners open every link that they see. */
export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const token = (await parametersOf(searchParams)).get("token") ?? "";
  if (!(await isLiveToken(getSite(), token, "confirm"))) {
    return (
      <Narrow
        title="This link has expired or has been used"
        intro="Try to sign in. If your address still needs confirming, we will send a new link."
      >
        <Link href="/sign-in" className="button button-primary">
          Sign in
        </Link>
      </Narrow>
    );
  }
  return (
    <Narrow title="Confirm your address">
      <ActionForm action={confirmAction} submit="Confirm my address" hidden={{ token }} />
    </Narrow>
  );
}
