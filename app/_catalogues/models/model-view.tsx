import { getContext } from "#app/_server/pages";
import { count } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { readingOf } from "#catalogues/models/model-file";
import { listRevisions } from "#catalogues/models/revisions";
import { Banner } from "#components/banner";
import { Panel } from "#components/headings";
import { Incoming } from "#components/item/incoming";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { PublicationList } from "#components/item/publication-list";
import { Link } from "#components/link";
import { DecisionButtons } from "#components/review/decision-buttons";
import { Fact } from "#components/values";
import type { ItemPage } from "#core/frames/item-page";
import { tagOf } from "#core/records/versions";
import { availableTransitions, buttonOf } from "#core/types/transitions";
import { expanded } from "#core/types/values";
import type { Reading } from "#formats/modelling/reading";
import { modelUrls } from "./addresses";
import { Contents } from "./contents";
import { Network } from "./network";
import { Downloads, Revisions } from "./side";

const CHECKS = {
  SBML: "Valid, according to libSBML",
  CellML: "Valid, according to libCellML",
  NeuroML: "Sound in structure; not checked against the NeuroML schema",
};

function formatInWords({ format, version, container }: Reading): string {
  const level = version.replace(/^L(\d)V(\d)$/, "Level $1 Version $2");
  return `${format} ${level}${container === "COMBINE archive" ? ", in a COMBINE archive" : ""}`;
}

function About({ page: { values }, reading }: { page: ItemPage<"Model">; reading: Reading }) {
  const { warnings = [] } = values;
  return (
    <Panel title="About">
      {values.description && <p className="whitespace-pre-line">{values.description}</p>}
      <dl>
        <Fact label="Format">{formatInWords(reading)}</Fact>
        <Fact label="Submitter">{values.submitter_name}</Fact>
        <Fact label="Validation">
          {CHECKS[reading.format]}
          {warnings.length > 0 && (
            <details>
              <summary className="link w-fit py-1">{count(warnings.length, "warning")}</summary>
              <ul className="list-disc space-y-1.5 pl-5 wrap-anywhere">
                {warnings.map((warning) => (
                  <li key={warning}>{warning}</li>
                ))}
              </ul>
            </details>
          )}
        </Fact>
        {reading.notes && (
          <Fact label="Notes in the file">
            <details open={reading.notes.length < 400}>
              <summary className="link w-fit py-1">Read the notes</summary>
              <p className="whitespace-pre-line wrap-anywhere">{reading.notes}</p>
            </details>
          </Fact>
        )}
      </dl>
    </Panel>
  );
}

function Standing({ page: { version, versions, state, path } }: { page: ItemPage }) {
  const live = versions.filter(({ deleted }) => !deleted);
  const published = live.findLast(({ released }) => released)?.number;
  if (version.deleted) {
    return (
      <Banner tone="warning" title={`This ${version.retracted ? "revision" : "model"} is deleted`}>
        <p>Only administrators can see it.</p>
      </Banner>
    );
  }
  if (version.number !== live.at(-1)?.number) {
    return (
      <Banner tone="warning" title={`This is revision ${version.number}, and there is a later one`}>
        <Link href={path} className="link">
          See the latest revision
        </Link>
      </Banner>
    );
  }
  if (version.released_at) return null;
  return (
    <Banner
      title={
        published
          ? `Revision ${version.number} is not published`
          : `This model is ${state.label.toLowerCase()}`
      }
    >
      <p>
        {published
          ? `The public sees revision ${published} until a curator publishes this one.`
          : state.notice}
      </p>
    </Banner>
  );
}

export async function ModelView({ page, parameters }: ViewProps<"Model">) {
  const { site, caller } = await getContext();
  const { type, version, values, frame, path, editable, insider } = page;
  const [reading, revisions] = await Promise.all([
    readingOf(site, version),
    listRevisions(site, caller, version),
  ]);
  const reference = referenceTo(version);
  const { uuid, title } = version;
  const publications = frame.publications?.flatMap((each) => expanded(each) ?? []) ?? [];
  const actions = availableTransitions(type, caller, version).map(buttonOf);
  return (
    <ItemFrame
      page={page}
      listsVersions
      standing={
        <>
          <Standing page={page} />
          {insider && (
            <DecisionButtons subjects={[{ uuid, title, tag: tagOf(version), actions }]} />
          )}
        </>
      }
      actions={
        <>
          {editable && (
            <Link href={modelUrls.revise(reference)} className="button">
              Upload a revision
            </Link>
          )}
          {insider && (
            <Link href={urls.sharing(reference)} className="button">
              Sharing
            </Link>
          )}
        </>
      }
      side={
        <>
          <Downloads page={page} />
          <Revisions site={site} caller={caller} page={page} revisions={revisions} />
        </>
      }
    >
      <About page={page} reading={reading} />
      <PublicationList title="Publications" publications={publications} />
      <Network parts={reading.parts} />
      <Contents reading={reading} values={values} path={path} parameters={parameters} />
      <Incoming page={page} />
    </ItemFrame>
  );
}
