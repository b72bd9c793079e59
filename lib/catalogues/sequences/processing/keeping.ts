// Processing again may add to a released entry or correct it, but takes nothing away.
import { own } from "#base/collections";
import { type Json, type Properties, pick } from "#base/json";
import type { Processed, StoredSequence } from "../entries/data";
import { CITED_AUTHORS, type Organism } from "../organisms/organisms";

type Data = Processed<StoredSequence>;

const isFilled = (value: Json | undefined) =>
  typeof value === "string" ? value.trim() !== "" : value !== undefined && value !== null;

/** Authors stay as they were released, since others have cited them. */
function keepMetadata({ metadata }: Organism, released: Properties, fresh: Properties): Properties {
  const namesAuthors = (name: string) =>
    name === CITED_AUTHORS ||
    metadata.some((field) => field.name === name && field.type === "authors");
  const stays = (name: string) =>
    isFilled(own(released, name)) && (namesAuthors(name) || !isFilled(own(fresh, name)));
  return { ...fresh, ...pick(released, stays) };
}

const only = <T>(map: Record<string, T>, names: string[]) =>
  Object.fromEntries(Object.entries(map).filter(([name]) => names.includes(name)));

/** A fresh result, with whatever it lacks of what was released. */
export function keepReleased(organism: Organism, released: Data, fresh: Data): Data {
  const segments = Object.entries(fresh.unalignedNucleotideSequences);
  // The same letters under a new name are not lost.
  const renamed = (name: string) =>
    !Object.hasOwn(fresh.unalignedNucleotideSequences, name) &&
    segments.some(
      ([, { hash }]) => hash === own(released.unalignedNucleotideSequences, name)?.hash,
    );
  const lacking = (
    map:
      | "unalignedNucleotideSequences"
      | "alignedNucleotideSequences"
      | "alignedAminoAcidSequences",
  ) => Object.keys(released[map]).filter((name) => !own(fresh[map], name)?.length);
  const unaligned = lacking("unalignedNucleotideSequences").filter((name) => !renamed(name));
  const aligned = lacking("alignedNucleotideSequences");
  const genes = lacking("alignedAminoAcidSequences");
  const keep = <Map extends Exclude<keyof Data, "metadata">>(
    map: Map,
    names: string[],
  ): Data[Map] => ({
    ...fresh[map],
    ...only<unknown>(released[map], names),
  });
  // Insertions belong to their alignment, so a fresh one may rightly have none.
  const unmentioned = (map: "nucleotideInsertions" | "aminoAcidInsertions", realigned: object) =>
    Object.keys(released[map]).filter(
      (name) => !Object.hasOwn(realigned, name) && !own(fresh[map], name)?.length,
    );
  return {
    metadata: keepMetadata(organism, released.metadata, fresh.metadata),
    unalignedNucleotideSequences: keep("unalignedNucleotideSequences", unaligned),
    sequenceNameToFastaId: keep("sequenceNameToFastaId", unaligned),
    alignedNucleotideSequences: keep("alignedNucleotideSequences", aligned),
    alignedAminoAcidSequences: keep("alignedAminoAcidSequences", genes),
    nucleotideInsertions: keep(
      "nucleotideInsertions",
      unmentioned("nucleotideInsertions", fresh.alignedNucleotideSequences),
    ),
    aminoAcidInsertions: keep(
      "aminoAcidInsertions",
      unmentioned("aminoAcidInsertions", fresh.alignedAminoAcidSequences),
    ),
  };
}
