import type { ItemPage } from "#core/frames/item-page";
import { Panel } from "../headings";
import { RecordSections } from "../record-sections";
import { Fact, FieldValue } from "../values";

type Props = { page: ItemPage; title?: string; intro?: string; values?: ItemPage["values"] };

/** A record's own fields, or those among `values`, in a panel of its page. */
export function Details({ page, title = "Details", intro, values = page.values }: Props) {
  const { type, labels, path, version } = page;
  return (
    <Panel title={title} intro={intro}>
      <RecordSections
        shape={type}
        values={values}
        labels={labels}
        item={{ path, version: version.number }}
      />
    </Panel>
  );
}

/** Rows of a `<dl>`, for those of the named fields that are filled. */
export function FieldFacts({
  page: { type, values, labels },
  names,
}: {
  page: ItemPage;
  names: string[];
}) {
  return names.map((name) => {
    const field = type.fields[name];
    return (
      field &&
      values[name] && (
        <Fact key={name} label={field.label}>
          <FieldValue field={field} value={values[name]} labels={labels} />
        </Fact>
      )
    );
  });
}
