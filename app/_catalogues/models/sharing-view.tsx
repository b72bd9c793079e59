import type { ReactNode } from "react";
import { getContext, orErrorPage } from "#app/_server/pages";
import { ACCESS, readSharing, type Sharing } from "#catalogues/models/sharing";
import { ActionForm, Input } from "#components/form/action-form";
import { Panel } from "#components/headings";
import type { Version } from "#core/types/version";
import { shareAction, transferAction, unshareAction } from "./actions";

type Person = Sharing["people"][number];

const listed = (numbers: number[]) =>
  `revision${numbers.length > 1 ? "s" : ""} ${new Intl.ListFormat("en-GB").format(numbers.map(String))}`;

function rightsInWords({ owner, write, future, revisions }: Person, sharing: Sharing): string {
  const all = revisions.length === sharing.revisions.length;
  const existing = all
    ? "every revision so far"
    : revisions.length > 0
      ? listed(revisions)
      : "none of these revisions";
  return [
    owner &&
      (write
        ? "Owns the model: can share it, delete it and begin its curation."
        : "Owns the model, which is with the curators."),
    `Can read ${existing}${future ? ", and future ones" : ""}.`,
    write && "Can upload revisions and annotate.",
  ]
    .filter(Boolean)
    .join(" ");
}

function curatorsInWords({ curators: { owner, write } }: Sharing): string {
  if (owner)
    return "Own the model, as it came without an account. They can read, change and share it.";
  return write
    ? "Can read every revision, upload new ones and publish."
    : "Cannot see the model until its curation begins.";
}

function Row({ name, rights, children }: { name: string; rights: string; children?: ReactNode }) {
  return (
    <li className="space-y-2 py-3 first:pt-0 last:pb-0">
      <p>
        <span className="block font-medium">{name}</span>
        <span className="text-muted">{rights}</span>
      </p>
      {children && <div className="flex flex-wrap gap-2">{children}</div>}
    </li>
  );
}

function Controls({
  person: { user, name, write, future },
  uuid,
}: {
  person: Person;
  uuid: string;
}) {
  const takeBack = (access: string, submit: string) => (
    <ActionForm
      action={unshareAction}
      submit={submit}
      submitDetail={`for ${name}`}
      hidden={{ uuid, user, access }}
      compact
    />
  );
  return (
    <>
      {write && takeBack("write", "Stop uploads")}
      {future &&
        takeBack("future", write ? "Stop uploads and future revisions" : "Stop future revisions")}
      <ActionForm
        action={transferAction}
        submit="Hand the model over"
        submitDetail={`to ${name}`}
        confirm={`Make ${name} the owner? You can then only read the model, and only they can hand it back.`}
        hidden={{ uuid, user }}
        compact
      />
    </>
  );
}

function ShareForm({ sharing, uuid }: { sharing: Sharing; uuid: string }) {
  const { revision: _, all, ...lasting } = ACCESS;
  const options = {
    all,
    ...(sharing.may_share_future && lasting),
    ...Object.fromEntries(
      sharing.revisions.map((number) => [`revision ${number}`, `Read only revision ${number}`]),
    ),
  };
  return (
    <Panel
      title="Share with someone"
      intro="Reading a revision cannot be taken back, as it may have been read already."
    >
      <ActionForm action={shareAction} submit="Share" hidden={{ uuid }}>
        <Input name="user" label="Username or email address" />
        <Input name="access" label="What they may do" options={options} />
      </ActionForm>
    </Panel>
  );
}

export async function ModelSharing({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  const sharing = await orErrorPage(readSharing(site, caller, version));
  const { people, published, may_share, may_share_future } = sharing;
  return (
    <>
      <Panel title="Who can do what">
        <ul className="divide-y divide-line text-sm">
          {people.map((person) => (
            <Row key={person.user} name={person.name} rights={rightsInWords(person, sharing)}>
              {may_share_future && !person.owner && (
                <Controls person={person} uuid={version.uuid} />
              )}
            </Row>
          ))}
          <Row name="The curators" rights={curatorsInWords(sharing)} />
          <Row
            name="Everyone else"
            rights={
              published.length > 0 ? `Can read ${listed(published)}.` : "Cannot see the model."
            }
          />
        </ul>
      </Panel>
      {may_share && <ShareForm sharing={sharing} uuid={version.uuid} />}
    </>
  );
}
