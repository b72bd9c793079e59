import { asList, type Properties } from "#base/json";
import type { Labels } from "#core/types/display";
import { type Shape, stepsOf } from "#core/types/shape";
import { Fact, FieldValue, privacyNote } from "./values";

interface Props {
  shape: Pick<Shape, "fields" | "steps">;
  values: Properties;
  labels: Labels;
  item: { path: string; version: number };
}

/** A record's values under the headings of its form. Empty fields are left out. */
export function RecordSections({ shape, values, labels, item }: Props) {
  const steps = stepsOf(shape);
  const unasked = Object.keys(shape.fields).filter(
    (name) => !steps.some(({ fields }) => fields.includes(name)),
  );
  const all =
    steps.length > 1
      ? [...steps, { id: "more", title: "Also recorded", fields: unasked }]
      : steps.map((step) => ({ ...step, fields: [...step.fields, ...unasked] }));
  const sections = all.map((step) => ({
    ...step,
    fields: step.fields.filter((name) => asList(values[name]).length > 0),
  }));
  return sections
    .filter(({ fields }) => fields.length > 0)
    .map(({ id, title, fields }) => (
      <div key={id} className="pt-2 first:pt-0">
        {steps.length > 1 && <h3 className="eyebrow pb-1">{title}</h3>}
        <dl>
          {fields.map((name) => {
            const field = shape.fields[name];
            return (
              field && (
                <Fact key={name} label={field.label} note={privacyNote(field)}>
                  <FieldValue field={field} value={values[name]} labels={labels} item={item} />
                </Fact>
              )
            );
          })}
        </dl>
      </div>
    ));
}
