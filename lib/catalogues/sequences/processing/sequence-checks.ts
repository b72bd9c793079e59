// The built-in pipeline's reading of an entry's sequences. It aligns nothing and changes no letter.
import { remembered } from "#base/collections";
import type { Properties } from "#base/json";
import { quoted } from "#base/text";
import { type Organism, segmentField } from "../organisms/organisms";
import type { Region } from "../organisms/settings";
import { annotation, type Findings } from "./metadata-checks";

export const NOT_A_NUCLEOTIDE = /[^ACGTMRWSYKVHDBN]/;

const MOST_N_SHARE = 0.5;
/** Ends and insertions make a sequence a little longer than its reference, never this much. */
const MOST_LENGTH_RATIO = 1.2;

/** Long enough that unrelated sequences share almost none by chance. */
const WORD = 12;
const FEWEST_SHARED_WORDS = 5;

const wordsIn = (letters: string, step: number) =>
  Array.from({ length: Math.max(0, Math.floor((letters.length - WORD) / step) + 1) }, (_, index) =>
    letters.slice(index * step, index * step + WORD),
  );

const referenceWords = remembered(({ reference = "" }: Region) => new Set(wordsIn(reference, 1)));

function mostAlike(segments: Region[], letters: string): Region | undefined {
  const words = wordsIn(letters.slice(0, 100_000), 3);
  const scored = segments.map((segment) => ({
    segment,
    shared: words.filter((word) => referenceWords(segment).has(word)).length,
  }));
  const [best, second] = scored.sort((a, b) => b.shared - a.shared);
  return best && best.shared >= FEWEST_SHARED_WORDS && best.shared > 2 * (second?.shared ?? 0)
    ? best.segment
    : undefined;
}

/** By the end of the id, or failing that by likeness to the references. */
function segmentOf({ segments }: Organism, id: string, letters: string): Region | undefined {
  if (segments.length === 1) return segments[0];
  const suffix = id.split(/[_|]/).at(-1)?.toLowerCase();
  return segments.find(({ name }) => name.toLowerCase() === suffix) ?? mostAlike(segments, letters);
}

function badLetters(letters: string): string | undefined {
  const position = letters.search(NOT_A_NUCLEOTIDE);
  if (position < 0) return undefined;
  const letter = letters.charAt(position).toWellFormed();
  const advice =
    { "-": "Submit it unaligned, without gaps", U: "Write T for U" }[letter] ??
    "Only IUPAC nucleotide letters are allowed";
  return `has ${JSON.stringify(letter)} at position ${(position + 1).toLocaleString("en")}. ${advice}`;
}

function countNs(letters: string): number {
  let count = 0;
  for (let at = letters.indexOf("N"); at >= 0; at = letters.indexOf("N", at + 1)) count++;
  return count;
}

export function processSequences(
  organism: Organism,
  submitted: Record<string, string>,
  { errors, warnings }: Findings,
) {
  const sequences: Record<string, string> = {};
  const ids: Record<string, string> = {};
  const measures: Properties = {};
  for (const [id, given] of Object.entries(submitted)) {
    // Only ASCII, as "ß" would otherwise become two letters that pass.
    const letters = /\P{ASCII}/u.test(given)
      ? given.replace(/[a-z]+/g, (run) => run.toUpperCase())
      : given.toUpperCase();
    const segment = segmentOf(organism, id, letters);
    const about = (complaint: string) =>
      annotation(
        "NucleotideSequence",
        segment?.name ?? "segment",
        `The sequence ${quoted(id)} ${complaint}`,
      );
    if (!segment || Object.hasOwn(ids, segment.name)) {
      const endings = organism.segments.map(({ name }) => `_${name}`).join(", ");
      errors.push(
        about(
          segment
            ? `is a second one for ${segment.name}; an entry has one sequence for each segment`
            : `fits no segment. End its id with one of ${endings}`,
        ),
      );
      continue;
    }
    ids[segment.name] = id;
    const nShare = countNs(letters) / letters.length;
    const complaint = badLetters(letters) ?? (nShare === 1 ? "has nothing but Ns" : undefined);
    if (complaint) errors.push(about(complaint));
    else sequences[segment.name] = letters;
    if (!complaint && nShare > MOST_N_SHARE)
      warnings.push(about(`is ${Math.round(nShare * 100)}% N`));
    if (segment.length && letters.length > segment.length * MOST_LENGTH_RATIO) {
      warnings.push(
        about(
          `has ${letters.length.toLocaleString("en")} letters, where about ${segment.length.toLocaleString("en")} are usual`,
        ),
      );
    }
    measures[segmentField(organism, "length", segment.name)] = letters.length;
    measures[segmentField(organism, "nShare", segment.name)] = Number(nShare.toFixed(4));
  }
  if (organism.segments.length > 0 && Object.keys(submitted).length === 0)
    errors.push(annotation("NucleotideSequence", "segment", "The entry has no sequence"));
  return { sequences, ids, measures };
}
