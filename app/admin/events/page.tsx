import Form from "next/form";
import { getAdministrator, orErrorPage, parametersOf, type SearchParams } from "#app/_server/pages";
import { shortened } from "#base/text";
import { urls } from "#base/urls";
import { Empty, PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { WhileSubmitting } from "#components/loading-bar";
import { TableFrame, TableHead } from "#components/table-frame";
import { LabelLink } from "#components/values";
import { changeableFields } from "#core/records/history";
import type { Site } from "#core/site";
import { formatMoment, nameOf } from "#core/types/display";
import { type LoggedEvent, searchEvents } from "#features/administration/event-log";
import { ACTION_TITLES, actionTitle, actorTitle } from "#features/curation/action-titles";

export const metadata = { title: "Event log" };

const BOXES = [
  ["q", "Record's name or accession", "search"],
  ["user", "Username", "text"],
  ["since", "From", "date"],
  ["until", "To", "date"],
] as const;

function Filters({ site, parameters }: { site: Site; parameters: URLSearchParams }) {
  const steps = site.types.all.flatMap((type) =>
    type.workflow.transitions.map(({ name }) => [name, actionTitle(type, name)] as const),
  );
  const actions = [...new Map([...steps, ...Object.entries(ACTION_TITLES)])];
  return (
    <Form
      action="/admin/events"
      className="grid items-end gap-3 text-sm font-medium grid-cols-2 lg:grid-cols-[2fr_1fr_1fr_1fr_1fr_auto]"
    >
      {BOXES.map(([name, label, type]) => (
        <label key={name} className="min-w-0">
          {label}
          <input
            name={name}
            type={type}
            defaultValue={parameters.get(name) ?? ""}
            className="input mt-1 font-normal"
          />
        </label>
      ))}
      <label>
        What happened
        <select
          name="action"
          defaultValue={parameters.get("action") ?? ""}
          className="input mt-1 font-normal"
        >
          <option value="">Anything</option>
          {actions
            .sort(([, a], [, b]) => a.localeCompare(b, "en"))
            .map(([name, title]) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
        </select>
      </label>
      <button type="submit" className="button">
        Search
      </button>
      <WhileSubmitting />
    </Form>
  );
}

function Row({ site, event }: { site: Site; event: LoggedEvent }) {
  const { uuid, title, accession, note } = event;
  const type = event.type ? site.types.get(event.type) : undefined;
  const fields = type && event.fields.map((name) => changeableFields(type)[name]?.label ?? name);
  return (
    <tr>
      <td className="min-w-28 text-muted lg:whitespace-nowrap">{formatMoment(event.at)}</td>
      <th scope="row" className="min-w-48">
        {uuid && title ? (
          <LabelLink label={nameOf({ title, accession })} href={urls.review(uuid)} />
        ) : (
          "A purged record"
        )}
        <span className="block font-normal text-muted">{type?.title}</span>
      </th>
      <td className="min-w-40">
        {actionTitle(type, event.action)}
        <span className="block text-muted">{shortened(note ?? fields?.join(", ") ?? "", 160)}</span>
      </td>
      <td>{actorTitle(event)}</td>
    </tr>
  );
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getAdministrator();
  const parameters = await parametersOf(searchParams);
  const { events, before } = await orErrorPage(searchEvents(site, caller, parameters));
  const older = new URLSearchParams({ ...Object.fromEntries(parameters), before: String(before) });
  return (
    <div className="space-y-4">
      <PageHeading title="Event log" intro="Every change, newest first. Nobody can alter it." />
      <Filters key={String(parameters)} site={site} parameters={parameters} />
      {events.length === 0 ? (
        <Empty title="Nothing matches" />
      ) : (
        <TableFrame caption="Events">
          <TableHead titles={["When", "Record", "What happened", "By"]} />
          <tbody>
            {events.map((event) => (
              <Row key={event.id} site={site} event={event} />
            ))}
          </tbody>
        </TableFrame>
      )}
      {before && (
        <Link href={`/admin/events?${older}`} rel="next" className="button">
          Older events
        </Link>
      )}
    </div>
  );
}
