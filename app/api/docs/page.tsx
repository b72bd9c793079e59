import { getSiteName, parametersOf, type SearchParams } from "#app/_server/pages";
import { getSite } from "#app/_server/site";
import { Copyable } from "#components/copy-button";
import { PageHeading } from "#components/headings";
import { NavList } from "#components/nav-list";
import { readOpenApi } from "#features/schemas/openapi";
import { OperationDetails } from "./operation-details";
import { PropertyTable } from "./property-table";

export const metadata = { title: "API reference" };

/** The OpenAPI document, one tag at a time. */
export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const site = getSite();
  const { tags, paths, info, components } = readOpenApi(site, await getSiteName());
  const asked = (await parametersOf(searchParams)).get("about");
  const tag = tags.find(({ name }) => name === asked) ?? tags[0];
  const type = site.types.all.find(({ plural }) => plural === tag?.name);
  const operations = Object.entries(paths)
    .flatMap(([path, byMethod]) =>
      Object.entries(byMethod).map(([method, operation]) => ({ path, method, operation })),
    )
    .filter(({ operation }) => operation.tags.includes(tag?.name ?? ""));
  const links = tags.map(({ name }) => ({
    label: name,
    href: `?${new URLSearchParams({ about: name })}`,
    current: name === tag?.name,
  }));
  return (
    <>
      <PageHeading
        title="API reference"
        intro={`${info.description} Access keys are made on the account page, and sent as HTTP Basic.`}
      >
        <a href="/openapi.json" className="button">
          OpenAPI 3.1 document
        </a>
      </PageHeading>
      <div className="grid items-start gap-x-10 gap-y-6 lg:grid-cols-[15rem_minmax(0,1fr)]">
        <NavList label="Subjects" links={links} />
        <div className="min-w-0 space-y-6">
          <div>
            <h2>{tag?.name}</h2>
            <p className="text-muted">{tag?.description}</p>
          </div>
          <Copyable
            label="Try it"
            value={`curl -H 'Accept: application/json' '${site.env.url}/${type?.collection ?? "search"}/?limit=2'`}
          />
          <ul className="card divide-y divide-line">
            {operations.map((entry) => (
              <li key={entry.operation.operationId}>
                <OperationDetails {...entry} />
              </li>
            ))}
          </ul>
          {type && (
            <PropertyTable
              title={type.title}
              schema={components.schemas[type.name]}
              input={components.schemas[`${type.name}Input`]}
            />
          )}
        </div>
      </div>
    </>
  );
}
