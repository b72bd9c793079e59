import type { BiotoolsRecord } from "#catalogues/services/biotools/records";
import { Banner } from "#components/banner";
import { Panel } from "#components/headings";
import { Fact } from "#components/values";
import { formatDay } from "#core/types/display";

type ToolFunction = NonNullable<BiotoolsRecord["functions"]>[number];

const terms = (concepts: { term: string }[]) => concepts.map(({ term }) => term).join(", ");

const ports = (list: ToolFunction["inputs"]) =>
  list
    .map(
      ({ data, formats }) =>
        `${data?.term ?? "Data"}${formats.length > 0 ? ` (${terms(formats)})` : ""}`,
    )
    .join("; ");

function FunctionRow({ operations, inputs, outputs, note, position }: ToolFunction) {
  return (
    <Fact label={`Function ${position + 1}`}>
      <p className="font-medium">{terms(operations)}</p>
      {inputs.length > 0 && (
        <p>
          <span className="text-muted">Takes </span>
          {ports(inputs)}
        </p>
      )}
      {outputs.length > 0 && (
        <p>
          <span className="text-muted">Gives </span>
          {ports(outputs)}
        </p>
      )}
      {note && <p className="text-muted">{note}</p>}
    </Fact>
  );
}

export function BiotoolsPanel({ record }: { record: BiotoolsRecord }) {
  const facts = {
    "Kind of tool": record.tool_type?.join(", "),
    "Runs on": record.operating_system?.join(", "),
    "Latest version": record.version,
    Maturity: record.maturity,
    Cost: record.cost,
  };
  const intro = record.last_synced_at
    ? `Copied on ${formatDay(record.last_synced_at)}, under CC BY 4.0.`
    : !record.sync_error && "The entry is being fetched.";
  return (
    <Panel title="From bio.tools" intro={intro}>
      {record.sync_error && (
        <Banner tone="warning" title="The last attempt to fetch the entry failed">
          <p>{record.sync_error}</p>
        </Banner>
      )}
      {record.last_synced_at && (
        <dl>
          {Object.entries(facts).map(
            ([label, value]) =>
              value && (
                <Fact key={label} label={label}>
                  {value}
                </Fact>
              ),
          )}
          {record.functions?.map((each) => (
            <FunctionRow key={each.position} {...each} />
          ))}
        </dl>
      )}
    </Panel>
  );
}
