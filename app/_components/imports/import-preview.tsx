import { capitalised, count, inSentence } from "#base/text";
import { doubtsByCause, rowsInWords } from "#features/imports/causes";
import type { Preview } from "#features/imports/preview";
import { AUDIT_LOOKS } from "../audit-looks";
import { Banner } from "../banner";
import { TableFrame, TableHead } from "../table-frame";

const MOST_DETAILS = 6;
const MOST_CHANGES = 300;

export function Doubts({ preview: { doubts }, named }: { preview: Preview; named: boolean }) {
  const levels = Object.keys(AUDIT_LOOKS);
  return doubtsByCause(doubts)
    .sort((a, b) => levels.indexOf(a.level) - levels.indexOf(b.level))
    .map(({ file, level, category, rows, details }) => (
      <Banner
        key={[file, level, category].join()}
        tone={AUDIT_LOOKS[level].tone}
        title={`${AUDIT_LOOKS[level].title}: ${category}, in ${count(rows.length, "row")}${named ? ` of ${file}` : ""}`}
      >
        {details.slice(0, MOST_DETAILS).map(({ detail, rows: own }) => (
          <p key={detail}>
            {capitalised(rowsInWords(own))}: {detail}
          </p>
        ))}
        {details.length > MOST_DETAILS && (
          <p>
            And more, in {rowsInWords(details.slice(MOST_DETAILS).flatMap((each) => each.rows))}.
          </p>
        )}
      </Banner>
    ));
}

const Empty = () => <span className="text-muted">Nothing</span>;

export function WouldStore({ preview: { tables, changes, changeCount } }: { preview: Preview }) {
  const shown = changes.slice(0, MOST_CHANGES);
  return (
    <>
      {shown.length > 0 && (
        <section className="space-y-3">
          <h2>{count(changeCount, "value")} would change</h2>
          <TableFrame caption="Changes">
            <TableHead titles={["Row", "Record", "Field", "Now", "Becomes"]} numeric={["Row"]} />
            <tbody>
              {shown.map((change) => (
                <tr key={[change.file, change.row, change.field].join()}>
                  <td className="text-right tabular-nums">{change.row}</td>
                  <th scope="row" className="min-w-44">
                    {change.record}
                  </th>
                  <td>{change.field}</td>
                  <td className="min-w-32">{change.old ? <del>{change.old}</del> : <Empty />}</td>
                  <td className="min-w-32">{change.new ? <ins>{change.new}</ins> : <Empty />}</td>
                </tr>
              ))}
            </tbody>
          </TableFrame>
          {changeCount > shown.length && (
            <p className="text-sm text-muted">These are the first {shown.length}.</p>
          )}
        </section>
      )}
      {tables.map(({ title, total, columns, rows }) => (
        <section key={title} className="space-y-3">
          <h2>New {inSentence(title)}, as they would be stored</h2>
          <TableFrame caption={title}>
            <TableHead titles={["Row", ...columns]} numeric={["Row"]} />
            <tbody>
              {rows.map(({ file, row, cells }) => (
                <tr key={`${file} ${row}`}>
                  <th scope="row" className="text-right tabular-nums">
                    {row}
                  </th>
                  {cells.map((cell, index) => (
                    <td key={columns[index]} className="whitespace-nowrap">
                      {cell}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </TableFrame>
          {total > rows.length && (
            <p className="text-sm text-muted">
              These are the first {rows.length} of {total.toLocaleString("en")}.
            </p>
          )}
        </section>
      ))}
    </>
  );
}
