import { asObjects, asTexts } from "#base/json";
import { Fact } from "#components/values";
import type { Operation } from "#features/schemas/openapi-parts";

export function OperationDetails({
  path,
  method,
  operation,
}: {
  path: string;
  method: string;
  operation: Operation;
}) {
  const { summary, parameters, responses, requestBody } = operation;
  const [bodyType] = Object.keys(asObjects(requestBody?.content)[0] ?? {});
  return (
    <details className="text-sm">
      <summary className="grid list-none grid-cols-[4rem_minmax(0,1fr)] items-baseline gap-x-3 px-4 py-3 hover:bg-sunken">
        <span
          className={`font-mono text-xs font-bold uppercase ${method === "get" ? "text-accent" : method === "delete" ? "text-danger" : "text-info"}`}
        >
          {method}
        </span>
        <code className="wrap-anywhere">{path}</code>
        <span className="col-start-2 text-muted">{summary}</span>
      </summary>
      <dl className="px-4 pb-2">
        {parameters.map(({ name, in: place, description, schema }) => (
          <Fact key={name} label={name} note={`in the ${place}`}>
            {description} {schema.enum && `One of: ${asTexts(schema.enum).join(", ")}.`}
          </Fact>
        ))}
        {bodyType && <Fact label="Body">{bodyType}</Fact>}
        {Object.entries(responses).map(([code, { description }]) => (
          <Fact key={code} label={code === "default" ? "Other replies" : `Reply ${code}`}>
            {description}
          </Fact>
        ))}
      </dl>
    </details>
  );
}
