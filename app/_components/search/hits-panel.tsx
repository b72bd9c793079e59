import { getContext } from "#app/_server/pages";
import { asText } from "#base/json";
import { inSentence } from "#base/text";
import { urls } from "#base/urls";
import { cellOf, columnTitle } from "#core/frames/cells";
import { readListing } from "#core/frames/listing";
import { Link } from "../link";
import { TableFrame, TableHead } from "../table-frame";
import { LabelLink, LabelList } from "../values";

const SHOWN = 10;

interface Props {
  title: string;
  type: string;
  filter: Record<string, string>;
  /** The first links to each hit. */
  columns: string[];
}

/** The start of a search, on another item's page. */
export async function HitsPanel({ title, type: typeName, filter, columns }: Props) {
  const { site, caller } = await getContext();
  const type = site.types.get(typeName);
  const parameters = new URLSearchParams([
    ...Object.entries(filter),
    ["limit", String(SHOWN)],
    ...columns.map((path) => ["field", path]),
  ]);
  const listing = await readListing(site, caller, parameters, typeName, false);
  if ("mistake" in listing || listing.total === 0) return null;
  return (
    <section className="space-y-3">
      <h2>{title}</h2>
      <TableFrame caption={title}>
        <TableHead
          titles={columns.map((path, index) =>
            index === 0 ? type.title : columnTitle(site, [type], path),
          )}
        />
        <tbody>
          {listing.hits.map(({ frame, version }) => (
            <tr key={version.id}>
              <th scope="row" className="min-w-24">
                <LabelLink label={version.title} href={asText(frame["@id"])} />
              </th>
              {columns.slice(1).map((path) => (
                <td key={path} className="min-w-32">
                  <LabelList labels={cellOf(site, type, frame, path)} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </TableFrame>
      {listing.total > SHOWN && (
        <Link
          href={`${urls.collection(type)}?${new URLSearchParams({ ...filter, view: "table" })}`}
          className="link block w-fit py-1 text-sm"
        >
          See all {listing.total.toLocaleString("en")} {inSentence(type.plural)}
        </Link>
      )}
    </section>
  );
}
