import { parametersOf, type SearchParams } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { own } from "#base/collections";
import { Banner } from "#components/banner";
import { ActionForm, Input } from "#components/form/action-form";
import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { signInAction } from "../actions";
import { providerAction } from "../provider-actions";

export const metadata = { title: "Sign in" };

const NEWS = {
  mail: "We have written to your address. Open the link in that message to confirm it, then sign in.",
  "sign-up":
    "Thank you. Unless that address was already known here, your account is ready, and you can sign in.",
  confirm: "Your address is confirmed. You can sign in.",
  reset: "Your password is set. You can sign in.",
};

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const parameters = await parametersOf(searchParams);
  const news = own(NEWS, parameters.get("after") ?? "");
  const next = parameters.get("next") ?? "/";
  return (
    <Narrow title="Sign in">
      {news && (
        <Banner tone="success" role="status">
          <p>{news}</p>
        </Banner>
      )}
      {parameters.has("error") && (
        <Banner tone="error" role="alert">
          <p>That sign-in was not completed. Try again, or use your password.</p>
        </Banner>
      )}
      {Object.entries(getSite().settings.signIn).map(([provider, { title }]) => (
        <ActionForm
          key={provider}
          action={providerAction}
          submit={`Continue with ${title}`}
          hidden={{ provider, next }}
          secondary
        />
      ))}
      <ActionForm action={signInAction} submit="Sign in" hidden={{ next }}>
        <Input name="login" label="Username or email address" autoComplete="username" />
        <Input name="password" label="Password" type="password" autoComplete="current-password" />
      </ActionForm>
      <ul className="space-y-3 border-t border-line pt-6 text-sm">
        <li>
          <Link href="/forgot-password" className="link">
            I have forgotten my password
          </Link>
        </li>
        <li>
          <Link href="/sign-up" className="link">
            Create an account
          </Link>
        </li>
      </ul>
    </Narrow>
  );
}
