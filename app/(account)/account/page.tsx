import { getSignedIn, type SearchParams } from "#app/_server/pages";
import { urls } from "#base/urls";
import { Banner } from "#components/banner";
import { ActionForm, Input } from "#components/form/action-form";
import { Inputs, NewPassword } from "#components/form/inputs";
import { KeyList } from "#components/form/key-list";
import { PageHeading, Panel } from "#components/headings";
import { Link } from "#components/link";
import { Fact } from "#components/values";
import { LEVELS, roleTitles } from "#core/access/caller";
import { accessKeyFields, listAccessKeys } from "#features/accounts/access-keys";
import { connectedIssuers } from "#features/accounts/identities";
import { changePasswordAction, createAccessKeyAction, revokeAccessKeyAction } from "../actions";
import { connectAction } from "../provider-actions";

export const metadata = { title: "Account" };

async function Providers({ taken }: { taken: boolean }) {
  const { site, user } = await getSignedIn();
  const providers = Object.entries(site.settings.signIn);
  if (providers.length === 0) return null;
  const connected = await connectedIssuers(site, user.id);
  return (
    <Panel title="Other ways of signing in">
      {taken && (
        <Banner tone="error" role="alert">
          <p>That sign-in is connected to an account already.</p>
        </Banner>
      )}
      {providers.map(([provider, { title, issuer }]) =>
        connected.includes(issuer) ? (
          <p key={provider}>You can sign in with {title}.</p>
        ) : (
          <ActionForm
            key={provider}
            action={connectAction}
            submit={`Connect ${title}`}
            hidden={{ provider }}
            secondary
          />
        ),
      )}
    </Panel>
  );
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller, user } = await getSignedIn();
  const keys = await listAccessKeys(site, caller);
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <PageHeading title="Account" />
      {"changed" in (await searchParams) && (
        <Banner tone="success" role="status">
          <p>Your password is changed, and you are signed out everywhere else.</p>
        </Banner>
      )}
      <Panel title="Details">
        <dl>
          <Fact
            label="Name"
            action={
              <Link href={urls.edit(user.uuid)} className="link">
                Change<span className="sr-only"> name</span>
              </Link>
            }
          >
            {user.name}
          </Fact>
          <Fact label="Username">{user.username}</Fact>
          <Fact label="Email address">
            {user.email}
            {!user.confirmed && (
              <span className="block text-warn">
                Not confirmed, as this site sent no mail when you signed up. Your news is under My
                work.
              </span>
            )}
          </Fact>
          <Fact label="Rights">{[LEVELS[user.level], ...roleTitles(user.roles)].join(", ")}</Fact>
        </dl>
      </Panel>
      <Panel
        title="Access keys"
        intro="A script sends a key's id and secret as HTTP Basic, and can then do all that you can."
      >
        <KeyList
          keys={keys.map((key) => ({ ...key, detail: key.id }))}
          revoke={revokeAccessKeyAction}
        />
        <ActionForm action={createAccessKeyAction} submit="Create a key" secondary>
          <Inputs fields={accessKeyFields} />
        </ActionForm>
      </Panel>
      <Providers taken={"taken" in (await searchParams)} />
      <Panel title="Password">
        <ActionForm action={changePasswordAction} submit="Change the password" secondary>
          <Input
            name="current"
            type="password"
            label="Current password"
            autoComplete="current-password"
          />
          <NewPassword label="New password" />
        </ActionForm>
      </Panel>
    </div>
  );
}
