import { currentPath, getContext } from "#app/_server/pages";
import { inSentence } from "#base/text";
import { segmentsOf, urls } from "#base/urls";
import { AccessAdvice } from "#components/access-advice";
import { Narrow } from "#components/headings";
import { Link } from "#components/link";
import { mainTypeOf, openCatalogues } from "#core/catalogue";

export default async function Forbidden() {
  const { site, caller } = await getContext();
  const [page, collection = ""] = segmentsOf((await currentPath()).replace(/\?.*/, ""));
  const type = page === "submit" ? site.types.findConcrete(collection) : undefined;
  const catalogue = openCatalogues(site).find(({ name }) => name === type?.catalogue);
  if (type && catalogue?.access && mainTypeOf(site, catalogue) === type)
    return (
      <Narrow title={`You cannot submit ${inSentence(type.plural)} yet`}>
        <title>No access</title>
        <AccessAdvice site={site} catalogue={catalogue} />
      </Narrow>
    );
  const intro = caller.user
    ? `You are signed in as ${caller.user.username}, who does not have access to this.`
    : "It may be a record that has not been released. If it is yours, sign in or paste its key.";
  return (
    <Narrow title="You may not see this page" intro={intro}>
      <title>No access</title>
      <div className="flex flex-wrap gap-3">
        {!caller.user && (
          <Link href={urls.signIn(await currentPath())} className="button button-primary">
            Sign in
          </Link>
        )}
        <Link href="/key" className="button">
          Use a key
        </Link>
      </div>
    </Narrow>
  );
}
