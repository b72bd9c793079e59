import { inSentence } from "#base/text";
import { urls } from "#base/urls";
import type { ItemPage } from "#core/frames/item-page";
import { nameOf } from "#core/types/display";
import { Panel } from "../headings";
import { Link } from "../link";
import { Fact } from "../values";

/** The records that link to this one. */
export function Incoming({ page: { incoming: all, path } }: { page: ItemPage }) {
  // A list that the server keeps repeats links that someone has made.
  const incoming = all.filter(
    ({ type, field }) => !field.includes(".") || !type.fields[field.split(".")[0] ?? ""]?.computed,
  );
  if (incoming.length === 0) return null;
  return (
    <Panel title="Linked from">
      <dl>
        {incoming.map(({ type, field, label, total, items }) => (
          <Fact key={`${type.name} ${field}`} label={type.plural} note={`as ${inSentence(label)}`}>
            <ul className="space-y-1.5">
              {items.map((item) => (
                <li key={item.uuid}>
                  <Link href={item.path} className="link">
                    {nameOf(item)}
                  </Link>
                </li>
              ))}
              {total > items.length && (
                <li>
                  <Link
                    href={`${urls.collection(type)}?${new URLSearchParams({ [field]: path })}`}
                    className="link font-semibold"
                  >
                    See all {total.toLocaleString("en")}
                    <span className="sr-only"> {inSentence(type.plural)}</span>
                  </Link>
                </li>
              )}
            </ul>
          </Fact>
        ))}
      </dl>
    </Panel>
  );
}
