import { own } from "#base/collections";
import { type Condition, type Facts, holds } from "../access/condition";
import type { Rule } from "../access/rules";
import type { Site } from "../site";
import type { Version } from "./version";

export interface State {
  label: string;
  /** Finished states stay plain. */
  tone?: "attention" | "progress" | "refused" | "muted";
  /** Entering it releases the version, whose content then never changes. */
  released?: boolean;
  /** Required fields may still be empty. */
  incomplete?: boolean;
  /** A first version in this state can be deleted by its editors. */
  discardable?: boolean;
  /** Listed in the queue: always, or where a condition holds. */
  waiting?: Condition;
  /** Who, outside the queue, has the next move. */
  awaits?: Rule;
  /** The page on which they make it for this item and so many like it, if not the usual one. */
  settledAt?(version: Version, total: number): string | undefined;
  /** The state in which the following version opens. Default: the initial one. */
  next?: string;
  /** Left out of searches that do not ask for it: everyone's, or all but its members'. */
  unlisted?: boolean | "to others";
  /** What the state means, for the item's page. */
  notice?: string;
}

export type Audience = "submitter" | "curators";

export interface Transition {
  /** As in `POST /{item}/@@{name}`. */
  name: string;
  /** On the button. */
  label: string;
  /** Completes "The service was …". */
  done: string;
  from: string[];
  to: string;
  who: Rule;
  reason?: "required" | "optional";
  /** Shown before a step that is hard to take back. */
  warning?: string;
  /** The content must be complete and valid at this moment. */
  validates?: boolean;
  /** Acts on the released version, even while a later one is pending. */
  onReleased?: boolean;
  /** Takes along the unreleased items that the subject links to, where they have the same step. */
  cascades?: boolean;
  /** The step that hands work to the curators; the wizard takes it when it can. */
  submits?: boolean;
  /** Returns why the step cannot be taken now, if it cannot. */
  guard?(site: Site, version: Version): Promise<string | undefined>;
  notify?: Audience[];
}

export interface Workflow {
  states: Record<string, State>;
  /** Where new items, and new versions of released ones, start. */
  initial: string;
  transitions: Transition[];
  /** Whose edits of a released version are released at once. */
  trusted?: Rule;
  /** An edit of a released version that changes only these fields is released at once, whoever makes it. */
  exempt?: string[];
  /** For whom its waiting items wait. Default: the curators. */
  deciders?: Rule;
  /** Who is told of new and edited items. */
  notify?: Audience[];
}

export const ALWAYS_CURRENT: Workflow = {
  states: { current: { label: "Current" } },
  initial: "current",
  transitions: [],
};

/** Not a state of any workflow but a flag on the item, shown in place of its state. */
export const DELETED = "deleted";

export const DELETED_STATE: State = {
  label: "Deleted",
  tone: "muted",
  unlisted: true,
  notice: "This record is deleted. Only administrators can see it.",
};

export const statusOf = (version: { status: string; deleted: boolean }) =>
  version.deleted ? DELETED : version.status;

export function stateOf(workflow: Workflow, status: string): State {
  return status === DELETED ? DELETED_STATE : (own(workflow.states, status) ?? { label: status });
}

export const statusesOf = (workflow: Workflow) => [...Object.keys(workflow.states), DELETED];

export function statusesWhere(workflow: Workflow, test: (state: State) => unknown): string[] {
  return statusesOf(workflow).filter((status) => test(stateOf(workflow, status)));
}

/** Scripts write statuses in any letter case. */
export function findStatus(workflow: Workflow, given: unknown): string | undefined {
  const wanted = String(given).trim().toLowerCase();
  return statusesOf(workflow).find((status) => status.toLowerCase() === wanted);
}

export const isWaiting = (workflow: Workflow, version: Facts) =>
  holds(stateOf(workflow, statusOf(version)).waiting ?? false, version);
