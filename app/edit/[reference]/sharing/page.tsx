import { notFound } from "next/navigation";
import { entryFor } from "#app/_catalogues/index";
import { getRecord, getSignedIn, type RecordProps } from "#app/_server/pages";
import { BackLink } from "#components/back-link";
import { PageHeading } from "#components/headings";
import { ReviewerLinks } from "#components/review/reviewer-links";
import { pathOf } from "#core/records/versions";

export const metadata = { title: "Sharing" };

export default async function Page(props: RecordProps) {
  const { site } = await getSignedIn();
  const version = await getRecord(props);
  const View = entryFor(site, version.type, ({ sharing }) => sharing) ?? notFound();
  return (
    <div className="mx-auto max-w-3xl space-y-6">
      <BackLink href={pathOf(site, version)}>{version.title}</BackLink>
      <PageHeading title="Sharing" />
      <View version={version} />
      <ReviewerLinks version={version} />
    </div>
  );
}
