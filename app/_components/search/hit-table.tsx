import { ArrowDown, ArrowUp, Columns3 } from "lucide-react";
import Form from "next/form";
import { asText } from "#base/json";
import { shortened } from "#base/text";
import { cellOf, columnTitle } from "#core/frames/cells";
import type { Listing } from "#core/frames/listing";
import { amended } from "#core/frames/search-reply";
import type { Site } from "#core/site";
import { Link } from "../link";
import { WhileSubmitting } from "../loading-bar";
import { HiddenParameters } from "../search-box";
import { TableFrame } from "../table-frame";
import { LabelList } from "../values";

interface Props {
  site: Site;
  listing: Listing;
  address: URL;
}

/** The columns that lead to the record's own page. */
const NAMING = ["accession", "title", "display_title", "@id"];

export function ColumnChooser({
  site,
  listing: { query, columns, offeredColumns },
  address,
}: Props) {
  return (
    <details key={columns.join()} className="text-sm">
      <summary className="button button-small list-none">
        <Columns3 aria-hidden className="size-4" />
        Choose columns
      </summary>
      <Form
        action={address.pathname}
        prefetch={false}
        scroll={false}
        className="card mt-2 space-y-3 p-4"
      >
        <HiddenParameters parameters={address.searchParams} except={["field"]} />
        <fieldset className="grid gap-x-4 sm:grid-cols-2 xl:grid-cols-3">
          <legend className="sr-only">Columns</legend>
          {[...new Set([...columns, ...offeredColumns])].map((path) => (
            <label key={path} className="flex cursor-pointer items-center gap-2 py-1">
              <input
                type="checkbox"
                name="field"
                value={path}
                defaultChecked={columns.includes(path)}
                className="tick"
              />
              {columnTitle(site, query.types, path)}
            </label>
          ))}
        </fieldset>
        <button type="submit" className="button button-primary">
          Show these columns
        </button>
        <WhileSubmitting />
      </Form>
    </details>
  );
}

function Heading({
  site,
  listing: { query, unsortable },
  address,
  path,
}: Props & { path: string }) {
  const title = columnTitle(site, query.types, path);
  if (unsortable.includes(path)) return <th scope="col">{title}</th>;
  const order = query.sort[0]?.path === path ? query.sort[0] : undefined;
  const href = amended(address, (parameters) =>
    parameters.set("sort", order && !order.descending ? `-${path}` : path),
  );
  const Icon = order?.descending ? ArrowDown : ArrowUp;
  return (
    <th scope="col" aria-sort={order && (order.descending ? "descending" : "ascending")}>
      <Link
        href={href}
        scroll={false}
        rel="nofollow"
        className="flex min-h-6 items-center gap-1 hover:text-ink"
      >
        {title}
        {order && <Icon aria-hidden className="size-3.5" />}
      </Link>
    </th>
  );
}

export function HitTable(props: Props) {
  const {
    site,
    listing: { hits, columns },
  } = props;
  const lead = columns.find((path) => NAMING.includes(path)) ?? columns[0];
  return (
    <TableFrame caption="Results">
      <thead>
        <tr>
          {columns.map((path) => (
            <Heading key={path} {...props} path={path} />
          ))}
        </tr>
      </thead>
      <tbody>
        {hits.map(({ version, frame }) => (
          <tr key={version.id}>
            {columns.map((path) => {
              const labels = cellOf(site, site.types.get(version.type), frame, path).map(
                (cell) => ({
                  ...cell,
                  label: shortened(cell.label.replace(/^https?:\/\/(www\.)?(.*?)\/?$/, "$2"), 120),
                }),
              );
              if (path !== lead)
                return (
                  <td key={path} className="min-w-28">
                    <LabelList labels={labels} />
                  </td>
                );
              return (
                <th key={path} scope="row" className="min-w-28">
                  <LabelList
                    labels={[
                      { label: labels[0]?.label ?? version.title, href: asText(frame["@id"]) },
                    ]}
                  />
                </th>
              );
            })}
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}
