import { asObjects, asText, asTexts, type Json, type JsonObject, valuesAt } from "#base/json";
import { TableFrame, TableHead } from "#components/table-frame";

function typeOf(schema: JsonObject): string {
  const [entry] = asObjects(schema.items);
  if (entry) return `list: ${typeOf(entry)}`;
  if (schema.linkTo) return `link to ${schema.linkTo}`;
  return asTexts(schema.enum ?? schema.format ?? schema.type).join(" | ");
}

function remarkOn(schema: JsonObject, required: boolean): string {
  if (schema.calculatedProperty) return "Calculated";
  if (schema.permission) return "Set by administrators";
  return [required && "Required", schema.writeOnly && "Never returned"].filter(Boolean).join(", ");
}

export function PropertyTable({
  title,
  schema,
  input,
}: {
  title: string;
  schema?: Json;
  input?: Json;
}) {
  const required = valuesAt(input, "required");
  const properties = Object.entries(asObjects(valuesAt(schema, "properties"))[0] ?? {});
  return (
    <TableFrame caption={`${title}: properties`}>
      <TableHead titles={["Property", "Meaning", "Type", "Remark"]} />
      <tbody>
        {properties.flatMap(([name, value]) =>
          asObjects(value).map((property) => (
            <tr key={name}>
              <th scope="row">
                <code className="text-[0.8125rem]">{name}</code>
              </th>
              <td className="min-w-40">
                {asText(property.title)}
                <span className="block text-muted">{asText(property.description)}</span>
              </td>
              <td className="min-w-32">{typeOf(property)}</td>
              <td className="text-muted">{remarkOn(property, required.includes(name))}</td>
            </tr>
          )),
        )}
      </tbody>
    </TableFrame>
  );
}
