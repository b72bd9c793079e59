import {
  getContext,
  getVersion,
  numberIn,
  orErrorPage,
  parametersOf,
  type RecordProps,
} from "#app/_server/pages";
import { compareRevisions } from "#catalogues/models/comparison";
import { MODEL } from "#catalogues/models/model-shape";
import { BackLink } from "#components/back-link";
import { PageHeading, Panel } from "#components/headings";
import { loadReadableVersions, pathOf } from "#core/records/versions";
import { Differences, Hunks, summaryOf } from "../../../_catalogues/models/differences";

export const metadata = { title: "Compare revisions" };

function Choice({
  label,
  name,
  numbers,
  chosen,
}: {
  label: string;
  name: string;
  numbers: number[];
  chosen: number;
}) {
  return (
    <label className="space-y-1 text-sm font-medium">
      <span className="block">{label}</span>
      <select key={chosen} name={name} defaultValue={chosen} className="input">
        {numbers.map((number) => (
          <option key={number} value={number}>
            Revision {number}
          </option>
        ))}
      </select>
    </label>
  );
}

export default async function Page({ params, searchParams }: RecordProps) {
  const { site, caller } = await getContext();
  const parameters = await parametersOf(searchParams);
  const version = await getVersion(
    (await params).reference,
    MODEL,
    numberIn(parameters, "version"),
  );
  const { older, newer, differences, hunks } = await orErrorPage(
    compareRevisions(site, caller, version, numberIn(parameters, "with")),
  );
  const numbers = (await loadReadableVersions(site, caller, version)).map(({ number }) => number);
  return (
    <div className="mx-auto max-w-4xl space-y-6">
      <BackLink href={pathOf(site, version)}>{version.title}</BackLink>
      <PageHeading title={`From revision ${older} to ${newer}`} />
      <form className="flex flex-wrap items-end gap-3">
        <Choice label="From" name="with" numbers={numbers} chosen={older} />
        <Choice label="To" name="version" numbers={numbers} chosen={newer} />
        <button type="submit" className="button">
          Compare
        </button>
      </form>
      <Panel title="By meaning" intro={summaryOf(differences)}>
        <Differences differences={differences} />
      </Panel>
      <Panel title="By text">
        <Hunks hunks={hunks} />
      </Panel>
    </div>
  );
}
