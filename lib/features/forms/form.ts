// The server's side of the wizard, the same for every type.

import { own } from "#base/collections";
import { forbidden, notFound, Refusal, signedOut } from "#base/errors";
import { type Properties, pick } from "#base/json";
import { sha256 } from "#base/secrets";
import { inSentence, isUuid } from "#base/text";
import { referenceTo } from "#base/urls";
import { type Caller, isAdministrator } from "#core/access/caller";
import {
  fieldFilter,
  mayCreate,
  mayEdit,
  mayPropose,
  passes,
  visibleProperties,
} from "#core/access/policy";
import { mayChange } from "#core/records/in-use";
import { SUBMISSIONS } from "#core/records/keys";
import { loadLabels } from "#core/records/labels";
import { findVersion } from "#core/records/references";
import { findSimilar } from "#core/records/similar";
import { loadLatest, loadReleased, pathOf, tagOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Change, Input, Written } from "#core/types/change";
import type { Labels, Option } from "#core/types/display";
import type { ItemType } from "#core/types/item-type";
import { ITEM } from "#core/types/registry";
import { allFields, type Shape, stepsOf } from "#core/types/shape";
import { availableTransitions } from "#core/types/transitions";
import type { Version } from "#core/types/version";
import { stateOf, statusesWhere } from "#core/types/workflow";
import { write } from "#core/write/write";
import { propose, reasonFields, tryCorrection } from "#features/corrections/proposals";
import { consultOutside, obtainLinks } from "#features/outside/outside-links";
import { findOptions } from "./options";
import { type PlainShape, toPlainShape } from "./plain-shape";

/** All that the wizard needs. */
export interface FormSetup {
  shape: PlainShape;
  /** The uuid of whoever is signed in. */
  user?: string;
  /** The item being edited, and the tag of the version that the values come from. */
  item?: { uuid: string; reference: string; path: string; title: string; tag: string };
  values: Properties;
  labels: Labels;
  /** For each link to a short curated list, the whole list. */
  choices: Record<string, Option[]>;
  /** For each type that a field links to, those that this person may create in place. */
  creatable: Record<string, { name: string; title: string }[]>;
  /** Fields that this person cannot set, which the form leaves out. */
  locked: string[];
  /** Sealed fields that hold a value already, which stays unless a new one is typed. */
  sealed: string[];
  /** Whether the work can be saved unfinished, to the account. */
  savesDrafts: boolean;
  /** Whether finishing hands the work to the curators. */
  reviewed: boolean;
  /** Whether finishing proposes a correction, as this person may not change the entry. */
  proposes: boolean;
}

const draftStatus = ({ workflow }: ItemType) =>
  statusesWhere(workflow, ({ incomplete }) => incomplete)[0];

async function shortLists(site: Site, caller: Caller, type: ItemType) {
  const links = allFields(type.fields).filter(
    ([, field]) => site.types.findConcrete(field.linkTo ?? "")?.offered,
  );
  const lists = await Promise.all(
    links.map(async ([name, field]) => ({ name, ...(await findOptions(site, caller, field, "")) })),
  );
  return Object.fromEntries(
    lists
      .filter(({ options, total }) => options.length === total)
      .map(({ name, options }) => [name, options]),
  );
}

function creatableTargets({ types }: Site, caller: Caller, type: ItemType): FormSetup["creatable"] {
  const linked = allFields(type.fields).flatMap(([, { linkTo }]) =>
    linkTo && linkTo !== ITEM.name ? [linkTo] : [],
  );
  return Object.fromEntries(
    linked.map((linkTo) => [
      linkTo,
      types
        .concrete(linkTo)
        .filter((target) => mayCreate(target, caller))
        .map(({ name, title }) => ({ name, title })),
    ]),
  );
}

function lockedFields(type: ItemType, caller: Caller, version?: Version): string[] {
  return Object.entries(type.fields)
    .filter(([name, { guarded, visibility }]) => {
      const hidden =
        version && visibility !== "sealed" && !fieldFilter(type, caller, version)(name);
      return (
        hidden ||
        (guarded && !isAdministrator(caller)) ||
        type.unasked?.(caller, version).includes(name)
      );
    })
    .map(([name]) => name);
}

const submitStep = async (site: Site, caller: Caller, type: ItemType, version: Version) =>
  availableTransitions(type, caller, version, await loadReleased(site, version)).find(
    ({ submits }) => submits,
  );

function goesToCurators(type: ItemType, caller: Caller, version?: Version): boolean {
  const { workflow } = type;
  if (version?.released_at && workflow.trusted && passes(workflow.trusted, caller, version))
    return false;
  return stateOf(workflow, workflow.initial).waiting === true && !workflow.deciders;
}

function startingLinks({ fields }: ItemType, given: Record<string, string>): Properties {
  const links = Object.entries(given).filter(
    ([name, uuid]) => own(fields, name)?.linkTo && isUuid(uuid),
  );
  return Object.fromEntries(
    links.map(([name, uuid]) => [name, fields[name]?.many ? [uuid] : uuid]),
  );
}

function askingWhy(shape: Shape): Shape {
  const steps = stepsOf(shape).map((step, index, { length }) =>
    index === length - 1
      ? { ...step, fields: [...step.fields, ...Object.keys(reasonFields)] }
      : step,
  );
  return { ...shape, fields: { ...shape.fields, ...reasonFields }, steps };
}

export async function openForm(
  site: Site,
  caller: Caller,
  type: ItemType,
  version?: Version,
  /** Links that a new item starts with, as uuids by field. */
  links: Record<string, string> = {},
): Promise<FormSetup> {
  const proposes =
    version !== undefined &&
    mayPropose(type, caller, version) &&
    !(await mayChange(site, caller, version));
  if (!proposes && !(version ? mayEdit(type, caller, version) : mayCreate(type, caller))) {
    throw forbidden(
      `You may not ${version ? `edit this ${inSentence(type.title)}` : `create ${inSentence(type.plural)}`}.`,
    );
  }
  const stored = version
    ? visibleProperties(type, caller, version)
    : {
        ...(await type.defaults?.(site, caller)),
        ...(await type.suggested?.(site, caller)),
        ...startingLinks(type, links),
      };
  const values = pick(stored, (name) => !type.fields[name]?.computed);
  const [labels, choices] = await Promise.all([
    loadLabels(site, caller, [{ fields: type.fields, values }]),
    shortLists(site, caller, type),
  ]);
  return {
    shape: toPlainShape(proposes ? askingWhy(type) : type),
    user: caller.user?.uuid,
    item: version && {
      uuid: version.uuid,
      reference: referenceTo(version),
      path: pathOf(site, version),
      title: version.title,
      tag: tagOf(version),
    },
    values,
    labels,
    choices,
    creatable: creatableTargets(site, caller, type),
    locked: lockedFields(type, caller, version),
    sealed: Object.keys(version?.properties ?? {}).filter(
      (name) => type.fields[name]?.visibility === "sealed",
    ),
    savesDrafts:
      caller.user !== undefined &&
      draftStatus(type) !== undefined &&
      (!version || version.status === draftStatus(type)),
    reviewed: goesToCurators(type, caller, version),
    proposes,
  };
}

export interface Submission {
  type: string;
  /** For an edit. */
  item?: { uuid: string; tag: string };
  /** Made up by the browser when the draft was begun. */
  token: string;
  /** Whether the form was opened by someone who was signed in. */
  signedIn?: boolean;
  values: Input;
  asDraft?: boolean;
  /** For an edit that is to be proposed as a correction. */
  proposes?: boolean;
}

export function formType(site: Site, name: string): ItemType {
  const type = site.types.findConcrete(name);
  if (!type) throw notFound("No such type exists.");
  return type;
}

async function changeOf(
  site: Site,
  caller: Caller,
  { item, token, asDraft, ...rest }: Submission,
): Promise<Change> {
  const type = formType(site, rest.type);
  const version = item && (await findVersion(site, caller, { name: item.uuid, within: type.name }));
  const values = await consultOutside(site, caller, type, rest.values, version);
  if (!item || !version)
    return {
      type: type.name,
      token,
      input: asDraft ? { ...values, status: draftStatus(type) } : values,
    };
  const action = asDraft ? undefined : (await submitStep(site, caller, type, version))?.name;
  return { itemId: version.item_id, input: values, action, expect: item.tag };
}

/** What a correction is made from: its entry, its values, and the tag that was seen. */
async function proposalOf(site: Site, caller: Caller, { item, values, ...rest }: Submission) {
  const type = formType(site, rest.type);
  const entry = await findVersion(site, caller, { name: item?.uuid ?? "", within: type.name });
  return [entry, await obtainLinks(site, caller, type.fields, values), item?.tag] as const;
}

/** Judges a submission without storing it, and returns its likely duplicates. */
export async function checkForm(site: Site, caller: Caller, submission: Submission) {
  if (submission.proposes) {
    await tryCorrection(site, caller, ...(await proposalOf(site, caller, submission)));
    return [];
  }
  const { type, after } = await write(
    site,
    caller,
    await changeOf(site, caller, { ...submission, token: "" }),
    { checkOnly: true },
  );
  return findSimilar(site, caller, type, after.properties, after.uuid);
}

function findSubmitted({ db }: Site, token: string) {
  return db
    .selectFrom("keys")
    .select("item_id")
    .where("namespace", "=", SUBMISSIONS)
    .where("value", "=", token)
    .executeTakeFirst();
}

/**
 * Sending the same new submission again stores nothing, and names the record that the first one
 * made. Other answers under the same token, as from a second tab, are another submission.
 */
export async function submitForm(
  site: Site,
  caller: Caller,
  submission: Submission,
): Promise<{ version: Version; written?: Written }> {
  if (submission.signedIn && !caller.user) throw signedOut();
  if (submission.proposes)
    return {
      version: (await propose(site, caller, ...(await proposalOf(site, caller, submission)))).after,
    };
  const token = sha256(JSON.stringify([submission.token, submission.values]));
  try {
    const written = await write(
      site,
      caller,
      await changeOf(site, caller, { ...submission, token }),
    );
    return { version: written.after, written };
  } catch (error) {
    const earlier =
      error instanceof Refusal && !submission.item && (await findSubmitted(site, token));
    if (!earlier) throw error;
    return { version: await loadLatest(site, earlier.item_id) };
  }
}
