// The mail that submitters and curators get about records. It never holds a key or an IP address.

import { groupBy } from "#base/collections";
import { capitalised, count, inSentence, shortened } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { type Caller, isCurator } from "#core/access/caller";
import { mayRead } from "#core/access/policy";
import { type ShownChange, showChanges } from "#core/records/history";
import { changedValues, loadLabels } from "#core/records/labels";
import { pathOf } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import { opensVersion, type Written } from "#core/types/change";
import { displayText, type Labels, nameOf } from "#core/types/display";
import type { ItemType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { type Audience, stateOf } from "#core/types/workflow";
import { type Mail, post } from "#features/mail/outbox";
import { addNotifications } from "./notifications";
import { officeAddresses, ownerOf, submitterAddresses, userAddresses } from "./recipients";

const MOST_IN_A_DIGEST = 50;

export interface News {
  version: Version;
  /** Completes "The service was …". */
  done: string;
  audiences: Audience[];
  paragraphs: (string | false | undefined)[];
}

/** Indented, so that nothing a person typed can pass for the site's own words or links. */
export const quote = (text: string) => text.replace(/^/gm, "> ");

const changesOf = ({ type, changes }: Written) =>
  showChanges(type, changes, (name) =>
    ["public", "insiders"].includes(type.fields[name]?.visibility ?? "public"),
  );

export function describeChange(type: ItemType, change: ShownChange, labels: Labels): string {
  const field = type.fields[change.field];
  if (!field || change.sealed) return `${change.label}: changed`;
  const side = (value: ShownChange["old"]) =>
    shortened(displayText(field, value, labels).replace(/\s+/g, " "), 500) || "(empty)";
  return `${change.label}\n  was: ${side(change.old)}\n  now: ${side(change.new)}`;
}

function newsOf(written: Written, caller: Caller, labels: Labels): News | undefined {
  const { type, before, after, transition, reason } = written;
  const state = stateOf(type.workflow, after.status);
  const changes = changesOf(written).map((change) => describeChange(type, change, labels));
  const edits = changes.length > 0 && `What changed:\n${changes.join("\n")}`;
  if (transition) {
    const paragraphs = [reason && `The reason given:\n${quote(reason)}`, edits, state.notice];
    return {
      version: after,
      done: transition.done,
      audiences: transition.notify ?? [],
      paragraphs,
    };
  }
  const audiences = type.workflow.notify ?? [];
  if (state.incomplete || after.deleted) return undefined;
  if (!before) return { version: after, done: "submitted", audiences, paragraphs: [state.notice] };
  if (!edits || isCurator(caller)) return undefined;
  const again =
    opensVersion(written) &&
    !after.released_at &&
    "The change will be reviewed. Until then, the public sees the released version.";
  return { version: after, done: "edited", audiences, paragraphs: [edits, again] };
}

/** Someone who has neither an account nor a key can follow only the public address. */
function wayTo(site: Site, version: Version, audience: Audience): string | undefined {
  const { issuesKeys } = site.types.get(version.type);
  if (audience === "submitter" && !issuesKeys && !ownerOf(version))
    return version.released_at ? site.env.url + pathOf(site, version) : undefined;
  const howTo = audience === "submitter" && issuesKeys ? " (sign in, or paste its key)" : "";
  return `See it, its history and the comments${howTo}:\n${site.env.url}${urls.review(referenceTo(version))}`;
}

function compose(
  site: Site,
  { version, done, paragraphs }: News,
  audience: Audience,
): Omit<Mail, "to"> {
  const type = site.types.get(version.type);
  const contact =
    audience === "curators" ? type.submitter?.(version.properties).contact : undefined;

  const body = [
    `The ${inSentence(type.title)} ${nameOf(version)} was ${done}.`,
    ...paragraphs,
    contact?.email && `Contact: ${contact.name ?? ""}, ${contact.email}`,
    wayTo(site, version, audience),
  ];
  return {
    subject: `${capitalised(done)}: ${nameOf(version)}`,
    body: body.filter(Boolean).join("\n\n"),
  };
}

/** A batch gives each person one mail, however many of its records concern them. */
function digest(to: string, mails: Mail[]): Mail {
  const [first] = mails;
  if (first && mails.length === 1) return first;
  const more = mails.length - MOST_IN_A_DIGEST;
  const parts = mails.slice(0, MOST_IN_A_DIGEST).map(({ body }) => body);
  if (more > 0) parts.push(`And ${count(more, "more record")}.`);
  return {
    to,
    subject: `News of ${count(mails.length, "record")}`,
    body: parts.join("\n\n* * *\n\n"),
  };
}

export async function sendNews(tx: Tx, caller: Caller, news: News[]): Promise<void> {
  const told = news.filter(({ audiences }) => audiences.length > 0);
  if (told.length === 0) return;
  await addNotifications(
    tx,
    told.flatMap(({ version, audiences, done }) => {
      const user_id = ownerOf(version);
      const isNews = audiences.includes("submitter") && user_id !== caller.user?.id;
      return user_id && isNews ? { user_id, item_id: version.item_id, done } : [];
    }),
  );
  const office = await officeAddresses(tx);
  const submittersOf = await submitterAddresses(
    tx,
    told.map(({ version }) => version),
  );
  for (const audience of ["submitter", "curators"] as const) {
    const mails = told
      .filter(({ audiences }) => audiences.includes(audience))
      .flatMap((item) =>
        (audience === "curators" ? office : submittersOf(item.version)).map((to) => ({
          to,
          ...compose(tx, item, audience),
        })),
      );
    await post(
      tx,
      [...groupBy(mails, ({ to }) => to)].map(([to, own]) => digest(to, own)),
    );
  }
}

export async function notify(tx: Tx, caller: Caller, written: Written[]): Promise<void> {
  const announced = written.filter(
    ({ type, transition }) => transition?.notify ?? type.workflow.notify,
  );
  // With the submitter's own sight, so that a mail names no record that is hidden from them.
  const reader = isCurator(caller) ? {} : caller;
  const labels = await loadLabels(
    tx,
    reader,
    announced.flatMap((one) => changedValues(one.type, changesOf(one))),
  );
  await sendNews(
    tx,
    caller,
    announced.flatMap((one) => newsOf(one, caller, labels) ?? []),
  );
}

/** Stands for any curator, to tell whether they can see a version. */
const A_CURATOR: Caller = {
  user: {
    id: 0,
    uuid: "",
    username: "",
    name: "",
    email: "",
    confirmed: true,
    level: "registered",
    roles: ["curator"],
    memberships: [],
  },
};

export function notifyOfComment(
  tx: Tx,
  caller: Caller,
  version: Version,
  comment: string,
): Promise<void> {
  const byOwner = (caller.user?.id ?? null) === ownerOf(version) || !caller.user;
  const byCurator = isCurator(caller) && !byOwner;
  const curated = mayRead(tx.types.get(version.type), A_CURATOR, version);
  const audiences: Audience[] = curated && !byCurator ? ["curators"] : byOwner ? [] : ["submitter"];
  const writer = curated ? (byCurator ? "A curator" : "The submitter") : caller.user?.name;
  return sendNews(tx, caller, [
    {
      version,
      done: "commented on",
      audiences,
      paragraphs: [`${writer} wrote:\n${quote(comment)}`],
    },
  ]);
}

export function mailAbout(
  site: Site,
  version: Version,
  done: string,
  paragraph: string,
): Omit<Mail, "to"> {
  const title = inSentence(site.types.get(version.type).title);
  return {
    subject: `${capitalised(done)}: ${nameOf(version)}`,
    body: `The ${title} ${nameOf(version)} was ${done}. ${paragraph}\n\n${site.env.url}${pathOf(site, version)}`,
  };
}

/** Tells one person of a version that they can read. */
export async function tellUser(
  tx: Tx,
  userId: number,
  version: Version,
  done: string,
  paragraph: string,
): Promise<void> {
  await addNotifications(tx, [{ user_id: userId, item_id: version.item_id, done }]);
  const mail = mailAbout(tx, version, done, paragraph);
  await post(
    tx,
    (await userAddresses(tx, [userId])).map((to) => ({ to, ...mail })),
  );
}
