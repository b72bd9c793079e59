import { getContext } from "#app/_server/pages";
import { inSentence, withArticle } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { editors, managers, readers } from "#catalogues/datasets/access/rules";
import { readSummary, type Summary } from "#catalogues/datasets/records/summary";
import { datasetUrls } from "#catalogues/datasets/shapes/addresses";
import { licenceOf } from "#catalogues/datasets/shapes/licences";
import { INDIVIDUAL, RECORD_TYPES, WORKSPACE } from "#catalogues/datasets/shapes/names";
import { Empty, Panel } from "#components/headings";
import { FieldFacts } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { PublicationList } from "#components/item/publication-list";
import { Link } from "#components/link";
import { HitsPanel } from "#components/search/hits-panel";
import { Fact, LabelLink } from "#components/values";
import { passes } from "#core/access/policy";
import type { ItemPage } from "#core/frames/item-page";
import type { Site } from "#core/site";
import { formatDay } from "#core/types/display";
import { expanded } from "#core/types/values";
import { AccessRequests, Restricted } from "./access";
import { Downloads } from "./dataset-side";
import { PlaceMap } from "./map";
import { Gallery } from "./media";
import { LinkList } from "./subject-view";
import { Traits } from "./traits";

function About({ page }: { page: ItemPage<"Dataset"> }) {
  const { values, frame } = page;
  const licence = licenceOf(values.license);
  return (
    <Panel title="About">
      {values.description && <p className="whitespace-pre-line">{values.description}</p>}
      <dl>
        <FieldFacts page={page} names={["authors"]} />
        <Fact label="Version">{formatDay(frame.dataset_version ?? "")}</Fact>
        <FieldFacts page={page} names={["privacy"]} />
        {licence && (
          <Fact label="Licence">
            <LabelLink label={licence.title} href={licence.url} />
            {values.policy && ", with the further restrictions of its policy"}
          </Fact>
        )}
        <FieldFacts page={page} names={["policy", "project", "tags", "metadata"]} />
      </dl>
    </Panel>
  );
}

function Counts({ site, counts, path }: { site: Site; counts: Summary["counts"]; path: string }) {
  return (
    <ul className="grid grid-cols-[repeat(auto-fit,minmax(6.75rem,1fr))] gap-2 sm:gap-3">
      {RECORD_TYPES.filter((name) => counts[name]).map((name) => {
        const type = site.types.get(name);
        return (
          <li key={name}>
            <Link
              href={`${urls.collection(type)}?${new URLSearchParams({ dataset: path, view: "table" })}`}
              className="card block p-3 sm:p-4 hover:border-accent"
            >
              <span className="block font-serif text-2xl font-semibold tabular-nums">
                {counts[name]?.toLocaleString("en")}
              </span>
              <span className="text-xs text-muted sm:text-sm">
                {inSentence(counts[name] === 1 ? type.title : type.plural)}
              </span>
            </Link>
          </li>
        );
      })}
    </ul>
  );
}

function Records({
  site,
  summary: { counts, places, traits },
  path,
}: {
  site: Site;
  summary: Summary;
  path: string;
}) {
  if (!Object.values(counts).some(Boolean))
    return (
      <Empty title="No records yet">
        They can be imported from a table or an archive, or added one by one.
      </Empty>
    );
  return (
    <>
      <Counts site={site} counts={counts} path={path} />
      {places.length > 0 && (
        <Panel title="Places">
          <PlaceMap places={places} />
        </Panel>
      )}
      <Traits traits={traits} dataset={path} />
      <HitsPanel
        title="Individuals"
        type={INDIVIDUAL}
        filter={{ dataset: path }}
        columns={["display_title", "taxon", "date", "collectors"]}
      />
      {counts.Media ? <Gallery filter={{ dataset: path }} /> : null}
    </>
  );
}

export async function DatasetView({ page }: ViewProps<"Dataset">) {
  const { site, caller } = await getContext();
  const { version, frame, path, insider } = page;
  const [reads, writes, manages] = [readers, editors, managers].map((rule) =>
    passes(rule, caller, version),
  );
  const summary = reads ? await readSummary(site, caller, version) : undefined;
  const reference = referenceTo(version);
  const references = (frame.references ?? []).flatMap(({ publication, mandatory }) => {
    const cited = expanded(publication);
    return cited ? { ...cited, mark: mandatory ? "Must be cited" : null } : [];
  });
  const additions = RECORD_TYPES.map((name) => site.types.get(name)).map(
    (type): [string, string] => [
      `Add ${withArticle(inSentence(type.title))}`,
      urls.submit(type, { dataset: version.uuid }),
    ],
  );
  const button = (label: string, href: string, primary = false) => (
    <Link href={href} className={primary ? "button button-primary" : "button"}>
      {label}
    </Link>
  );
  return (
    <ItemFrame
      page={page}
      actions={
        <>
          {writes && button("Import", datasetUrls.import(reference), true)}
          {insider && button("Sharing", urls.sharing(reference))}
        </>
      }
      side={
        <>
          {reads && <Downloads page={page} />}
          <LinkList
            title="Records"
            links={[
              ...(writes ? additions : []),
              ...(manages
                ? [["Move or delete records", datasetUrls.records(reference)] as [string, string]]
                : []),
            ]}
          />
        </>
      }
    >
      <AccessRequests page={page} />
      {!reads && <Restricted page={page} />}
      {version.status !== WORKSPACE && <About page={page} />}
      {summary && <Records site={site} summary={summary} path={path} />}
      <PublicationList title="References" publications={references} />
    </ItemFrame>
  );
}
