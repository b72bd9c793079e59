// Turns stored values into the words that a person expects, for pages, diffs and mail alike.
import { own } from "#base/collections";
import { asList, asText, isObject, type Json, type Properties } from "#base/json";
import { count, fileSize } from "#base/text";
import type { Field } from "./shape";

export interface Label {
  label: string;
  href?: string;
  /** A second line, such as a term's definition. */
  detail?: string;
  /** A link target's public properties, for fields that depend on them. */
  properties?: Properties;
}

/** Labels of linked items and vocabulary terms, by their stored value. */
export type Labels = Record<string, Label>;

/** Many items share a title, so one that is cited is named with its accession. */
export const nameOf = ({ title, accession }: { title: string; accession?: string | null }) =>
  accession && !title.includes(accession) ? `${title} (${accession})` : title;

/** Something that a picker offers. */
export type Option = Label & { value: string };

const DAY = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  year: "numeric",
  timeZone: "UTC",
});

export function formatDay(date: Date | string): string {
  const parsed = new Date(date);
  if (Number.isNaN(parsed.getTime())) return String(date);
  // A year, or a year and a month, must not pass for its first day.
  const missing = typeof date === "string" ? Math.max(0, 3 - date.split("-").length) : 0;
  return DAY.format(parsed).split(" ").slice(missing).join(" ");
}

export const formatMoment = (date: Date | string) =>
  `${formatDay(date)}, ${new Date(date).toISOString().slice(11, 16)} UTC`;

type Displayed = Pick<Field, "kind" | "options" | "fields">;

const MOST_OF_A_MAP = 500;

/** The first names of a map that have a value, and a remark if there are more. */
export function shownOfMap(map: Properties): { names: string[]; rest?: string } {
  const names = Object.keys(map).filter((name) => (map[name] ?? "") !== "");
  const more = names.length - MOST_OF_A_MAP;
  return {
    names: names.slice(0, MOST_OF_A_MAP),
    rest: more > 0 ? `and ${count(more, "more", "more")}` : undefined,
  };
}

function displayObject(field: Displayed, value: Properties, labels: Labels): string {
  if (!field.fields) {
    const { names, rest } = shownOfMap(value);
    return [
      ...names.map((name) => `${name}: ${asText(value[name])}`),
      ...(rest ? [rest] : []),
    ].join("; ");
  }
  return Object.entries(field.fields)
    .filter(([name]) => value[name] !== undefined)
    .map(([name, member]) => `${member.label}: ${displayText(member, value[name], labels)}`)
    .join("; ");
}

function displayEntry(field: Displayed, value: Json, labels: Labels): Label {
  const text = asText(value);
  if (isObject(value)) {
    return field.kind === "file"
      ? { label: `${asText(value.download)} (${fileSize(Number(value.size))})` }
      : { label: displayObject(field, value, labels) };
  }
  switch (field.kind) {
    case "boolean":
      return { label: value === true || value === "true" ? "Yes" : "No" };
    case "choice":
      return { label: own(field.options, text) ?? text };
    case "date":
      return { label: formatDay(text) };
    case "url":
      return { label: text, href: /^https?:\/\//.test(text) ? text : undefined };
    case "email":
      return { label: text, href: `mailto:${encodeURIComponent(text).replace("%40", "@")}` };
    case "link":
      return own(labels, text) ?? { label: "A record that is not visible to you" };
    case "term":
      return own(labels, text) ?? { label: text };
    default:
      return { label: text };
  }
}

export function display(field: Displayed, value: Json | undefined, labels: Labels): Label[] {
  return asList(value).map((entry) => displayEntry(field, entry, labels));
}

export function displayText(field: Displayed, value: Json | undefined, labels: Labels): string {
  return display(field, value, labels)
    .map(({ label }) => label)
    .join(", ");
}
