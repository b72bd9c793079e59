import { getSignedIn, parametersOf, type SearchParams } from "#app/_server/pages";
import { fileSize } from "#base/text";
import { PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { mayCreate } from "#core/access/policy";
import { ImportForm } from "./import-form";

export const metadata = { title: "Import records" };

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getSignedIn();
  const types = site.types.all
    .filter((type) => mayCreate(type, caller))
    .map(({ collection, plural }) => ({ collection, plural }));
  const parameters = await parametersOf(searchParams);
  const asked = site.types.find(parameters.get("type") ?? "")?.collection;
  const initial = types.find(({ collection }) => collection === asked)?.collection;
  return (
    <div className="mx-auto max-w-2xl">
      <PageHeading
        title="Import records"
        intro="We check every row first and list any problems. Nothing is stored until you go ahead, and then all of it is."
      >
        <Link href="/jobs/" className="link text-sm">
          Earlier imports
        </Link>
      </PageHeading>
      <ImportForm
        types={types}
        initial={initial}
        updates={parameters.get("update") === "true"}
        limit={fileSize(site.settings.limits.importBytes)}
      />
    </div>
  );
}
