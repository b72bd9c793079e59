import { getContext } from "#app/_server/pages";
import { asText } from "#base/json";
import { count } from "#base/text";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { isRevocation } from "#catalogues/sequences/entries/data";
import { toOrganismForm } from "#catalogues/sequences/organisms/form-setup";
import {
  heldParts,
  type Organism,
  VERSION_COMMENT,
} from "#catalogues/sequences/organisms/organisms";
import { readEntryPage } from "#catalogues/sequences/public/entry-page";
import { Banner } from "#components/banner";
import { Panel } from "#components/headings";
import { Incoming } from "#components/item/incoming";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { Link } from "#components/link";
import { RecordSections } from "#components/record-sections";
import { Changes } from "#components/review/changes";
import { Fact } from "#components/values";
import { passes } from "#core/access/policy";
import { member as isMember } from "#core/access/rules";
import { formatDay } from "#core/types/display";
import { Findings } from "../editing/findings";
import { VersionActions } from "./member-actions";
import { type EntryProps, Submission, TermsOfUse } from "./side";
import { SequenceViewer } from "./viewer";

const titleOf = (organism: Organism, segment: string) =>
  heldParts(organism).segments.length > 1 ? `Segment ${segment}` : "Sequence";

/** The letters travel with the page. */
const MOST_SHOWN = 2_000_000;

const introOf = ({ length }: string) =>
  count(length, "letter") +
  (length > MOST_SHOWN
    ? `. The first ${count(MOST_SHOWN, "is", "are")} shown and searched here; the download has them all.`
    : "");

function Revoked({ page: { path, version }, entry: { revocation, previous } }: EntryProps) {
  if (!revocation?.released_at) return null;
  const isThis = revocation.id === version.id;
  return (
    <Banner
      tone="error"
      title={`This entry was revoked on ${formatDay(revocation.released_at)}, and should not be used`}
    >
      <p className="empty:hidden">{asText(revocation.sheets.metadata?.[VERSION_COMMENT])}</p>
      <p>
        <Link href={isThis ? `${path}?version=${previous}` : path} className="link">
          {isThis ? `See version ${previous}, as it was before` : "See the latest version"}
        </Link>
      </p>
    </Banner>
  );
}

function Differences({ entry: { changes, organism } }: EntryProps) {
  if (!changes) return null;
  const { since, fields, metadata, sequences } = changes;
  return (
    <Panel title={`Changes since version ${since}`}>
      {metadata.length > 0 && <Changes fields={fields} changes={metadata} labels={{}} />}
      {sequences.length > 0 ? (
        <dl>
          {sequences.map(({ name, change }) => (
            <Fact key={name} label={titleOf(organism, name)}>
              {change}
            </Fact>
          ))}
        </dl>
      ) : (
        <p className="text-sm text-muted">
          {metadata.length > 0 ? "The sequence is the same." : "Nothing has changed."}
        </p>
      )}
    </Panel>
  );
}

function Sheets({ page: { type, version, path } }: EntryProps) {
  return (["metadata", "external"] as const).map((name) => {
    const [sheet, values] = [type.sheets?.[name], version.sheets[name] ?? {}];
    return (
      sheet &&
      Object.keys(values).length > 0 && (
        <Panel key={name} title={sheet.label}>
          <RecordSections
            shape={sheet}
            values={values}
            labels={{}}
            item={{ path, version: version.number }}
          />
        </Panel>
      )
    );
  });
}

function Actions({ page: { version }, entry: { organism, previous }, member }: EntryProps) {
  if (!member) return null;
  const here = { organism: organism.key };
  if (!version.released_at)
    return (
      <Link href={sequenceUrls.review(here)} className="button button-primary">
        Review
      </Link>
    );
  if (!version.latest) return null;
  return (
    <VersionActions
      organism={toOrganismForm(organism)}
      accession={version.accession ?? ""}
      version={(isRevocation(version) && previous) || version.number}
      revoked={isRevocation(version)}
      user={member}
    />
  );
}

export async function EntryView({ page }: ViewProps<"Sequence">) {
  const { site, caller } = await getContext();
  const { version, frame } = page;
  const entry = await readEntryPage(site, caller, version);
  const props = {
    page,
    entry,
    member: passes(isMember(), caller, version) ? caller.user?.uuid : undefined,
  };
  const revoked = version.released_at && entry.revocation;
  const [errors = [], warnings = []] = [frame.errors, frame.warnings].map((found) =>
    found?.map(({ message }) => message),
  );
  return (
    <ItemFrame
      page={revoked ? { ...page, state: { label: "Revoked", tone: "refused" } } : page}
      actions={<Actions {...props} />}
      standing={revoked ? <Revoked {...props} /> : undefined}
      side={
        <>
          <Submission {...props} />
          <TermsOfUse {...props} />
        </>
      }
    >
      {errors.length + warnings.length > 0 && (
        <Panel title="What the checks found" intro="Only your group sees this.">
          <Findings errors={errors} warnings={warnings} />
        </Panel>
      )}
      <Differences {...props} />
      {isRevocation(version) ? (
        <Panel title="Revocation">
          <p className="text-sm text-muted">This version withdraws the entry, and holds no data.</p>
        </Panel>
      ) : (
        <Sheets {...props} />
      )}
      {entry.segments.map(({ name, letters }) => {
        const title = titleOf(entry.organism, name);
        return (
          <Panel key={name} title={title} intro={introOf(letters)}>
            <SequenceViewer name={title} letters={letters.slice(0, MOST_SHOWN)} />
          </Panel>
        );
      })}
      <Incoming page={page} />
    </ItemFrame>
  );
}
