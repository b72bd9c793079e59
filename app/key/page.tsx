import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { startKeySession } from "#app/_server/key-session";
import { getSite } from "#app/_server/site";
import { textIn } from "#base/form-data";
import { referenceTo, urls } from "#base/urls";
import { ActionForm, Input } from "#components/form/action-form";
import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { loadLatest } from "#core/records/versions";
import { authenticateKey } from "#features/keys/item-keys";

export const metadata = { title: "Edit with a key" };

async function openWithKey(_: Outcome, data: FormData): Promise<Outcome> {
  "use server";
  return attempt(async () => {
    const site = getSite();
    // Mail programs and terminals break long lines.
    const key = await authenticateKey(
      site,
      textIn(data, "key").replace(/^\s*ApiKey\s|\s/gi, ""),
      "form",
    );
    await startKeySession(key);
    redirect(urls.review(referenceTo(await loadLatest(site, key.itemId))));
  });
}

export default function Page() {
  return (
    <Narrow
      title="Edit with a key"
      intro="Paste the key that you were shown when you submitted. It opens that record in this browser for an hour."
    >
      <ActionForm action={openWithKey} submit="Open the record">
        <Input name="key" label="Key" hint="64 letters, digits, hyphens and underscores." code />
      </ActionForm>
      <p className="text-sm text-muted">
        Lost it?{" "}
        <Link href="/key/lost" className="link">
          Get a new key by mail
        </Link>
        . If you submitted while signed in, you need no key.
      </p>
    </Narrow>
  );
}
