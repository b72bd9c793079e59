import { getContext } from "#app/_server/pages";
import { inSentence, withArticle } from "#base/text";
import { urls } from "#base/urls";
import { AccessAdvice } from "#components/access-advice";
import { PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { mayCreate } from "#core/access/policy";
import { mainTypeOf, openCatalogues } from "#core/catalogue";

export const metadata = { title: "Submit" };

export default async function Page() {
  const { site, caller } = await getContext();
  return (
    <>
      <PageHeading
        title="What would you like to submit?"
        intro={
          <>
            To change something that is already here, open{" "}
            <Link href="/my" className="link">
              your work
            </Link>{" "}
            or{" "}
            <Link href="/key" className="link">
              use its key
            </Link>
            .
          </>
        }
      />
      <div className="space-y-4">
        {openCatalogues(site).map((catalogue) => {
          const main = mainTypeOf(site, catalogue);
          const type = site.types.findConcrete(main.name);
          // An abstract main type has a wizard of its own, open to anyone who is signed in.
          const allowed = type ? mayCreate(type, caller) : caller.user !== undefined;
          const lesser = site.types.all.filter(
            (each) => each.catalogue === catalogue.name && each !== type && mayCreate(each, caller),
          );
          return (
            <section
              key={catalogue.name}
              className="card grid items-center gap-x-8 gap-y-4 p-5 sm:p-6 md:grid-cols-[minmax(0,1fr)_15rem]"
            >
              <div className="space-y-1">
                <h2>{catalogue.title}</h2>
                <p className="text-muted">
                  {main.description}{" "}
                  {!caller.user &&
                    (allowed ? "No account is needed." : "You will be asked to sign in.")}
                </p>
              </div>
              {caller.user && !allowed ? (
                <AccessAdvice site={site} catalogue={catalogue} />
              ) : (
                <Link href={urls.submit(main)} className="button button-primary">
                  Submit {withArticle(inSentence(main.title))}
                </Link>
              )}
              {lesser.length > 0 && (
                <div className="space-y-2 border-t border-line pt-4 md:col-span-2">
                  <h3 className="eyebrow">Or add</h3>
                  <ul className="flex flex-wrap gap-2">
                    {lesser.map((type) => (
                      <li key={type.name}>
                        <Link href={urls.submit(type)} className="chip py-1">
                          {type.title}
                        </Link>
                      </li>
                    ))}
                  </ul>
                </div>
              )}
            </section>
          );
        })}
      </div>
    </>
  );
}
