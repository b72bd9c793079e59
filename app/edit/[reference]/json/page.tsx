import { redirect } from "next/navigation";
import { attempt, type Outcome } from "#app/_server/forms";
import { getContext, getRecord, orErrorPage, type RecordProps } from "#app/_server/pages";
import { textIn } from "#base/form-data";
import { referenceTo, urls } from "#base/urls";
import { ActionForm, Input } from "#components/form/action-form";
import { PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { readFrame } from "#core/frames/frames";
import { tagOf } from "#core/records/versions";
import { snakeCase } from "#core/types/registry";
import { replaceFromJson } from "#features/forms/json-form";

export async function generateMetadata(props: RecordProps) {
  return { title: `Edit the JSON of ${(await getRecord(props)).title}` };
}

async function save(_: Outcome, data: FormData): Promise<Outcome> {
  "use server";
  const { site, caller } = await getContext();
  return attempt(async () => {
    const saved = await replaceFromJson(
      site,
      caller,
      { uuid: textIn(data, "uuid"), tag: textIn(data, "tag") },
      textIn(data, "json"),
    );
    redirect(`${urls.review(referenceTo(saved))}?saved`);
  });
}

export default async function Page(props: RecordProps) {
  const version = await getRecord(props);
  const { site, caller } = await getContext();
  const frame = await orErrorPage(readFrame(site, caller, version, "edit"));
  const intro = (
    <>
      What you save replaces all of the properties below.{" "}
      <a href={urls.profile(snakeCase(version.type))} className="link">
        The schema
      </a>{" "}
      lists those that it can have.{" "}
      <Link href={urls.edit(referenceTo(version))} className="link">
        The form
      </Link>{" "}
      is easier for most changes.
    </>
  );
  return (
    <div className="mx-auto max-w-3xl">
      <PageHeading title={version.title} intro={intro} />
      <ActionForm
        action={save}
        submit="Save"
        keepValues
        keep={[caller.user?.uuid, "JSON", `${version.uuid} ${tagOf(version)}`]}
        hidden={{ uuid: version.uuid, tag: tagOf(version) }}
      >
        <Input
          name="json"
          type="textarea"
          label="Properties, as JSON"
          rows={26}
          code
          defaultValue={JSON.stringify(frame, null, 2)}
        />
      </ActionForm>
    </div>
  );
}
