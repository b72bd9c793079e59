import { getSignedIn, orErrorPage } from "#app/_server/pages";
import { count, DAY_MS } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { StateBadge } from "#components/badges";
import { ColumnChart } from "#components/column-chart";
import { PageHeading, Panel } from "#components/headings";
import { Link } from "#components/link";
import { formatDay } from "#core/types/display";
import { type Dashboard, readDashboard } from "#features/curation/dashboard";

export const metadata = { title: "Curators' dashboard" };

function lengthOf(days: number): string {
  if (days >= 2) return count(Math.round(days), "day");
  return days * 24 >= 1 ? count(Math.round(days * 24), "hour") : "under an hour";
}

function Figure({ total, href, children }: { total: number; href: string; children: string }) {
  return (
    <Link href={href} className="card block p-4 hover:border-accent">
      <span className="block font-serif text-3xl font-semibold tabular-nums">
        {total.toLocaleString("en")}
      </span>
      <span className="text-sm text-muted">{children}</span>
    </Link>
  );
}

function Charts({ weeks }: Pick<Dashboard, "weeks">) {
  const labelled = weeks.map((each, index) => ({
    ...each,
    label: index % 3 === 1 ? formatDay(each.week).replace(/ \d{4}$/, "") : "",
    name: `Week of ${formatDay(each.week)}`,
  }));
  return (
    <div className="grid gap-6 lg:grid-cols-2">
      <ColumnChart
        caption="New submissions, by week"
        columns={labelled.map(({ label, name, submitted: { total, href } }) => ({
          label,
          amount: total,
          title: `${name}: ${count(total, "submission")}`,
          href: total > 0 ? href : undefined,
        }))}
      />
      <ColumnChart
        caption="Median days to a decision, by week"
        columns={labelled.map(({ label, name, decided: { total, href, median_days } }) => ({
          label,
          amount: median_days ?? 0,
          figure: (median_days ?? 0).toFixed(1),
          title: `${name}: ${count(total, "record")} decided, after ${lengthOf(median_days ?? 0)}`,
          href: total > 0 ? href : undefined,
        }))}
      />
    </div>
  );
}

function Oldest({ oldest }: Pick<Dashboard, "oldest">) {
  return (
    <Panel title="Waiting longest" intro={oldest.length === 0 ? "Nothing is waiting." : undefined}>
      <ol className="divide-y divide-line text-sm empty:hidden">
        {oldest.map((row) => (
          <li key={row.uuid} className="py-2.5 first:pt-0 last:pb-0">
            <Link
              href={urls.review(referenceTo(row))}
              className="link inline-block min-h-6 font-medium"
            >
              {row.title}
            </Link>
            <p className="text-muted">
              {row.typeTitle}, unchanged for{" "}
              {lengthOf((Date.now() - Date.parse(row.modified)) / DAY_MS)}
              {row.assignee && `, with ${row.assignee}`}
            </p>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

function States({ catalogues }: Pick<Dashboard, "catalogues">) {
  return (
    <Panel title="By catalogue and state">
      {catalogues.map(({ title, states }) => (
        <div key={title} className="space-y-1">
          <h3 className="eyebrow">{title}</h3>
          <ul className="-mx-2 flex flex-wrap">
            {states.map(({ total, href, ...state }) => (
              <li key={href}>
                <Link
                  href={href}
                  className="flex items-center gap-2 rounded-md px-2 py-1.5 hover:bg-sunken"
                >
                  <StateBadge state={state} />
                  <span className="link text-sm tabular-nums">{total.toLocaleString("en")}</span>
                </Link>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </Panel>
  );
}

export default async function Page() {
  const { site, caller } = await getSignedIn();
  const { waiting, assigned, oldest, catalogues, weeks } = await orErrorPage(
    readDashboard(site, caller),
  );
  const { submitted, decided } = weeks.at(-1) ?? {};
  return (
    <div className="space-y-6">
      <PageHeading title="Curators' dashboard" intro="Every number leads to its list.">
        {oldest[0] && (
          <Link href={urls.review(referenceTo(oldest[0]))} className="button button-primary">
            Review the oldest
          </Link>
        )}
      </PageHeading>
      <div className="grid grid-cols-2 gap-3 md:grid-cols-4">
        <Figure {...waiting}>waiting</Figure>
        <Figure {...assigned}>assigned to you</Figure>
        {submitted && <Figure {...submitted}>submitted this week</Figure>}
        {decided && <Figure {...decided}>decided this week</Figure>}
      </div>
      <div className="grid items-start gap-6 lg:grid-cols-2">
        <Oldest oldest={oldest} />
        <States catalogues={catalogues} />
      </div>
      <Charts weeks={weeks} />
    </div>
  );
}
