import { attempt, type Outcome } from "#app/_server/forms";
import { getContext, parametersOf, type SearchParams } from "#app/_server/pages";
import { textIn } from "#base/form-data";
import { ActionForm, Input } from "#components/form/action-form";
import { Narrow } from "#components/headings";
import { nameOf } from "#core/types/display";
import { recoverKey, requestKey } from "#features/keys/key-recovery";

export const metadata = { title: "Get a new key" };

async function ask(_: Outcome, data: FormData): Promise<Outcome> {
  "use server";
  const { site, caller } = await getContext();
  return attempt(async () => {
    await requestKey(site, caller, textIn(data, "accession"));
    const where = site.env.smtpUrl
      ? "is on its way to its internal contact."
      : "is waiting in the outbox. This site sends no mail, so ask an administrator for it.";
    return { notice: `If there is such a record, a link ${where}` };
  });
}

async function issue(_: Outcome, data: FormData): Promise<Outcome> {
  "use server";
  const { site } = await getContext();
  return attempt(async () => {
    const { key, version } = await recoverKey(site, textIn(data, "token"));
    return {
      notice: `Save this key to ${nameOf(version)} now. It will not be shown again. If someone else may have the old one, ask a curator to revoke it.`,
      secrets: [{ label: "Key", value: key }],
    };
  });
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const token = (await parametersOf(searchParams)).get("token");
  // A button, because mail scanners open links.
  return token ? (
    <Narrow title="Get a new key" intro="This link works once.">
      <ActionForm action={issue} submit="Show my new key" hidden={{ token }} />
    </Narrow>
  ) : (
    <Narrow
      title="Get a new key"
      intro="We will send a link to the internal contact that the record names."
    >
      <ActionForm action={ask} submit="Send the link">
        <Input
          name="accession"
          label="Accession"
          hint="It is on the record's page, and in our mail about it."
          code
        />
      </ActionForm>
    </Narrow>
  );
}
