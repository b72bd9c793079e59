// Things that are valid, yet probably wrong. Each reads an embedded frame.

import {
  asList,
  asObjects,
  asText,
  isObject,
  type Json,
  type JsonObject,
  valuesAt,
} from "#base/json";
import { quoted } from "#base/text";
import { nameOf } from "#core/types/display";
import type { Audit } from "#core/types/item-type";

type Audits = Record<string, Audit>;

const idOf = (link: Json | undefined) => asText(isObject(link) ? link["@id"] : link);
const named = (link: Json | undefined) =>
  isObject(link)
    ? quoted(nameOf({ title: asText(link.display_title), accession: asText(link.accession) }))
    : asText(link);

const when = (found: unknown, detail: () => string) => (found ? [detail()] : []);

const embeddedItems = (frame: JsonObject) =>
  Object.values(frame)
    .flatMap(asObjects)
    .filter((value) => value["@id"] && value.status);

const PARENTS = ["part_of", "derived_from", "originated_from", "pooled_from"];
const parentsOf = (frame: JsonObject) => PARENTS.flatMap((name) => asList(frame[name]));

export const ownedAudits: Audits = {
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
          ({ status, version, characterizes }) =>
            frame.status === "released" &&
            status === "in progress" &&
            version === 1 &&
            !characterizes,
        )
        .map((item) => `This is public, but ${named(item)} is not.`),
  },
  award_of_another_lab: {
    category: "award of another lab",
    level: "INTERNAL_ACTION",
    find(frame) {
      const awards = valuesAt(frame, "lab.awards").map(idOf);
      return when(
        frame.award && awards.length > 0 && !awards.includes(idOf(frame.award)),
        () => `${named(frame.lab)} does not list the award ${named(frame.award)}.`,
      );
    },
  },
};

const HUMAN = "9606";
const isHuman = (frame: JsonObject) => valuesAt(frame, "organism.taxon_id")[0] === HUMAN;

export const biosampleAudits: Audits = {
  ...ownedAudits,
  donor_organism: {
    category: "inconsistent organism",
    level: "ERROR",
    find(frame) {
      const [donors] = valuesAt(frame, "donor.organism");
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
      const [wholes] = valuesAt(frame, "part_of.donor");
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

export const humanDonorAudits: Audits = {
  ...ownedAudits,
  not_human: {
    category: "inconsistent organism",
    level: "ERROR",
    find: (frame) =>
      when(
        isObject(frame.organism) && !isHuman(frame),
        () => `This is a human donor, but its organism is ${named(frame.organism)}.`,
      ),
  },
};

export const documentAudits: Audits = {
  ...ownedAudits,
  no_content: {
    category: "missing file",
    level: "WARNING",
    find: ({ attachment, urls }) =>
      when(!attachment && !urls, () => "The document has neither a file nor a web page."),
  },
};
