// Things that are valid, yet probably wrong. Each reads an embedded frame.

import { isObject } from "#base/json";
import { quoted } from "#base/text";
import { nameOf } from "#core/types/display";
import type { Audit } from "#core/types/item-type";
import { type CommonFrame, expanded, type Frame, type FrameOf } from "#core/types/values";
import type { OwnedFields } from "./shapes/shared-fields";

type Audits<Embedded> = Record<string, Audit<Embedded>>;
type Linked = CommonFrame | string | undefined;

const idOf = (link: Linked) => (typeof link === "object" ? link["@id"] : link);
const named = (link: Linked = "") =>
  typeof link === "object"
    ? quoted(nameOf({ title: link.display_title, accession: link.accession }))
    : link;

const when = (found: unknown, detail: () => string) => (found ? [detail()] : []);

const isItem = (value: unknown): value is CommonFrame =>
  isObject(value) && "@id" in value && "status" in value;

const embeddedItems = (frame: CommonFrame) => Object.values<unknown>(frame).flat().filter(isItem);

const parentsOf = ({
  part_of,
  derived_from,
  originated_from,
  pooled_from = [],
}: FrameOf<"Biosample">) => [part_of, derived_from, originated_from, ...pooled_from];

export const ownedAudits: Audits<Frame<OwnedFields>> = {
  links_to_withdrawn: {
    category: "links to a withdrawn record",
    level: "WARNING",
    find: (frame) =>
      embeddedItems(frame)
        .filter(
          ({ status }) => status === "revoked" || status === "replaced" || status === "deleted",
        )
        .map((item) => `${named(item)} is ${item.status}.`),
  },
  released_links_to_unreleased: {
    category: "links to an unreleased record",
    level: "INTERNAL_ACTION",
    find: (frame) =>
      embeddedItems(frame)
        .filter(
          (item) =>
            frame.status === "released" &&
            item.status === "in progress" &&
            item.version === 1 &&
            !("characterizes" in item),
        )
        .map((item) => `This is public, but ${named(item)} is not.`),
  },
  award_of_another_lab: {
    category: "award of another lab",
    level: "INTERNAL_ACTION",
    find(frame) {
      const awards = expanded(frame.lab)?.awards?.map(idOf) ?? [];
      return when(
        frame.award && awards.length > 0 && !awards.includes(idOf(frame.award)),
        () => `${named(frame.lab)} does not list the award ${named(frame.award)}.`,
      );
    },
  },
};

const HUMAN = "9606";
const isHuman = ({ organism }: FrameOf<"Biosample" | "Donor">) =>
  expanded(organism)?.taxon_id === HUMAN;

export const biosampleAudits: Audits<FrameOf<"Biosample">> = {
  ...ownedAudits,
  donor_organism: {
    category: "inconsistent organism",
    level: "ERROR",
    find(frame) {
      const donors = expanded(frame.donor)?.organism;
      return when(
        donors && idOf(donors) !== idOf(frame.organism),
        () =>
          `The sample's organism is ${named(frame.organism)}, but its donor's is ${named(donors)}.`,
      );
    },
  },
  own_parent: {
    category: "made from itself",
    level: "ERROR",
    find: (frame) =>
      when(
        parentsOf(frame).some((parent) => idOf(parent) === frame["@id"]),
        () => "The sample is given as its own origin.",
      ),
  },
  culture_dates: {
    category: "harvested before it was started",
    level: "ERROR",
    find: ({ culture_start_date: start, culture_harvest_date: harvest }) =>
      when(
        start && harvest && harvest < start,
        () => `The culture was started on ${start}, but harvested on ${harvest}.`,
      ),
  },
  part_of_other_donor: {
    category: "inconsistent donor",
    level: "ERROR",
    find(frame) {
      const wholes = expanded(frame.part_of)?.donor;
      return when(
        wholes && frame.donor && idOf(wholes) !== idOf(frame.donor),
        () => `The sample is part of ${named(frame.part_of)}, which has another donor.`,
      );
    },
  },
  missing_donor: {
    category: "missing donor",
    level: "NOT_COMPLIANT",
    find: (frame) =>
      when(
        isHuman(frame) && !frame.donor && !frame.pooled_from,
        () => "A human sample that is not a pool should name its donor.",
      ),
  },
  model_fields_on_human: {
    category: "model-organism details on a human sample",
    level: "WARNING",
    find: (frame) =>
      when(
        isHuman(frame) &&
          Object.keys(frame).some((name) => /^(model_organism|mouse|fly|worm)_/.test(name)),
        () => "A person's age, sex and health belong on the donor.",
      ),
  },
};

export const humanDonorAudits: Audits<FrameOf<"HumanDonor">> = {
  ...ownedAudits,
  not_human: {
    category: "inconsistent organism",
    level: "ERROR",
    find: (frame) =>
      when(
        expanded(frame.organism) && !isHuman(frame),
        () => `This is a human donor, but its organism is ${named(frame.organism)}.`,
      ),
  },
};

export const documentAudits: Audits<FrameOf<"Document">> = {
  ...ownedAudits,
  no_content: {
    category: "missing file",
    level: "WARNING",
    find: ({ attachment, urls }) =>
      when(!attachment && !urls, () => "The document has neither a file nor a web page."),
  },
};
