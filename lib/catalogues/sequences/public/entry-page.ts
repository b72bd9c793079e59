// What an entry's page shows beyond what every item's does.

import { unique } from "#base/collections";
import { count } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayRead } from "#core/access/policy";
import { diff } from "#core/records/history";
import { loadAllVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import { isRevocation, outcomeOf, segmentsOf } from "../entries/data";
import type { Entry } from "../entries/entry-shape";
import { loadLetters } from "../entries/letters";
import { loadTerms, readTermsHistory } from "../entries/terms";
import { findOrganism, SEQUENCE } from "../organisms/organisms";

const MOST_SUBSTITUTIONS = 12;

/** Without an alignment, only sequences of one length can be compared letter by letter. */
export function describeSequenceChange(
  older: string | undefined,
  newer: string | undefined,
): string {
  if (older === undefined || newer === undefined) return older === undefined ? "Added" : "Removed";
  if (older.length !== newer.length)
    return `Was ${count(older.length, "letter")} long, and is now ${newer.length.toLocaleString("en")}`;
  const examples: string[] = [];
  let changed = 0;
  for (let index = 0; index < older.length; index++) {
    if (older[index] !== newer[index] && ++changed <= MOST_SUBSTITUTIONS)
      examples.push(`${older[index]}${index + 1}${newer[index]}`);
  }
  return `${count(changed, "letter")} changed: ${examples.join(", ")}${changed > examples.length ? ", …" : ""}`;
}

async function compare(site: Site, older: Entry, newer: Entry) {
  const fields = site.types.get(newer.type).sheets?.metadata?.fields ?? {};
  const [before, after] = [segmentsOf(older), segmentsOf(newer)];
  const unpack = await loadLetters(site, [...before, ...after]);
  const sequences = unique([...before, ...after].map(({ name }) => name)).flatMap((name) => {
    const [was, is] = [before, after].map((segments) =>
      segments.find((segment) => segment.name === name),
    );
    return was?.hash === is?.hash
      ? []
      : [{ name, change: describeSequenceChange(was && unpack(was), is && unpack(is)) }];
  });
  const metadata = diff(fields, older.sheets.metadata ?? {}, newer.sheets.metadata ?? {}).map(
    (change) => ({ ...change, label: fields[change.field]?.label ?? change.field }),
  );
  return { since: older.number, fields, metadata, sequences };
}

export async function readEntryPage(site: Site, caller: Caller, version: Entry) {
  const type = site.types.get(version.type);
  const [all, terms, termsHistory, unpack] = await Promise.all([
    loadAllVersions(site, version.item_id),
    loadTerms(site, [version.item_id]),
    readTermsHistory(site, version.item_id),
    loadLetters(site, segmentsOf(version)),
  ]);
  const readable = site.types.only(all, SEQUENCE).filter((each) => mayRead(type, caller, each));
  const previous = readable.findLast((each) => each.number < version.number && !isRevocation(each));
  const latestReleased = readable.findLast(({ released_at }) => released_at);
  const comparable = previous && !isRevocation(version) && outcomeOf(version);
  return {
    organism: findOrganism(site, version.type),
    segments: segmentsOf(version).map((segment) => ({
      name: segment.name,
      letters: unpack(segment),
    })),
    terms: terms.get(version.item_id),
    termsHistory,
    previous: previous?.number,
    /** The revocation in force, if the entry is revoked. */
    revocation: latestReleased && isRevocation(latestReleased) ? latestReleased : undefined,
    changes: comparable ? await compare(site, previous, version) : undefined,
  };
}

export type EntryPage = Awaited<ReturnType<typeof readEntryPage>>;
