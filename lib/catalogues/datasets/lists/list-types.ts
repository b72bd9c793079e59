import { Refusal } from "#base/errors";
import { fold } from "#base/text";
import type { Caller } from "#core/access/caller";
import { VISITOR } from "#core/access/caller";
import { negated } from "#core/access/condition";
import { grantee, holders } from "#core/access/grants";
import {
  allOf,
  anyOf,
  anyone,
  curators,
  fullUsers,
  member,
  not,
  owner,
  signedIn,
  unscoped,
} from "#core/access/rules";
import { addGrants, removeGrants } from "#core/records/grants";
import { loadLatest } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Combination, Groups } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import { assignRole, lacksAdministrator } from "#features/accounts/memberships";
import { centreOfWkt } from "#formats/wkt";
import { settleHoldings } from "../access/custody";
import { CUSTODY, editors, managers, mayHold, readers } from "../access/rules";
import { noteEdits } from "../records/edits";
import { checking, checkMove } from "../records/record-checks";
import {
  biocollectionShape,
  locationShape,
  personShape,
  taxonShape,
  traitShape,
} from "../shapes/lists";
import { PERSON, SUBJECT } from "../shapes/names";
import {
  checkLocation,
  checkTaxon,
  checkTrait,
  keepMeasurementsValid,
  refuseCircles,
} from "./list-checks";

/** Anyone with an account can add, as they need these lists to fill their workspace. */
const sharedList = {
  access: {
    shared: true,
    policy: {
      create: signedIn,
      read: anyone,
      edit: anyOf(owner, fullUsers, curators),
      remove: owner,
    },
  },
  lifecycle: { versioning: "live", keptWhileUsed: true },
} satisfies Partial<Groups>;

export const personType = defineType(personShape, {
  naming: {
    titleOf: ({ full_name }) => full_name,
    summary: "institution",
    iri: "https://schema.org/Person",
  },
  access: sharedList.access,
  lifecycle: sharedList.lifecycle,
  reading: {
    embedded: ["biocollection", "taxa"],
    columns: { abbreviation: "Abbreviation", institution: "Institution" },
    views: {
      read: {},
      write: { claim: "Say that this person is you; a curator may have to confirm it" },
    },
  },
});

function taxonKeys({ name = "", parent, author, accepted }: DraftOf<"Taxon">): Combination[] {
  const of = [fold(name), parent];
  return [
    {
      field: "author",
      of: [...of, author],
      message: "This name is listed already, with this parent and author",
    },
    ...(accepted
      ? []
      : [
          {
            field: "name",
            of,
            message: "A valid taxon with this name and parent is listed already",
          },
        ]),
  ];
}

export const taxonType = defineType(taxonShape, {
  naming: {
    bases: [SUBJECT],
    titleOf: ({ name }) => name,
    summary: "author",
    iri: "https://schema.org/Taxon",
  },
  access: sharedList.access,
  lifecycle: sharedList.lifecycle,
  writing: {
    prepare: (tx, _caller, plans) => refuseCircles(tx, plans),
    check: checkTaxon,
    uniqueBy: taxonKeys,
  },
  reading: {
    calculated: { valid: { label: "Valid", kind: "boolean", own: ({ accepted }) => !accepted } },
    embedded: ["parent", "accepted"],
    facets: { rank: "Rank", valid: "Valid" },
    columns: { author: "Author", rank: "Rank", parent: "Parent" },
    highlights: ["rank", "parent"],
  },
  curation: { fingerprints: ({ name = "" }) => ({ name: fold(name) }) },
});

export const eventOf = ({ dataset, event_id }: DraftOf<"Location">): Combination => ({
  field: "event_id",
  of: [dataset, event_id],
  message: "Another event in this dataset has this ID",
});

function locationKeys(values: DraftOf<"Location">): Combination[] {
  const { dataset, name = "", parent, wkt, event_id } = values;
  if (event_id) return [eventOf(values)];
  return [
    {
      field: "name",
      of: [dataset, fold(name), parent],
      message: "A location with this name and parent is listed already",
    },
    ...(wkt
      ? [
          {
            field: "wkt",
            of: [dataset, wkt.toUpperCase().match(/[A-Z]+|[-\d.]+/g)],
            message: "Another location has exactly this outline",
          },
        ]
      : []),
  ];
}

export const locationType = defineType(locationShape, {
  naming: {
    bases: [SUBJECT],
    titleOf: ({ name }) => name,
    summary: "notes",
    iri: "https://schema.org/Place",
  },
  access: {
    policy: {
      create: anyOf(editors, allOf(unscoped, signedIn)),
      read: anyOf(readers, unscoped),
      edit: anyOf(editors, allOf(unscoped, sharedList.access.policy.edit)),
      remove: anyOf(managers, allOf(unscoped, owner)),
    },
    scope: "dataset",
    shared: negated({ flag: "scoped" }),
  },
  lifecycle: sharedList.lifecycle,
  writing: {
    async prepare(tx, caller, plans, target) {
      await checking<"Location">(checkMove)(tx, caller, plans, target);
      for (const { before, after, problems } of plans) {
        if (before && !before.scope_id && after.properties.dataset)
          problems.push({
            path: ["dataset"],
            message: "Others may rely on this location, so it stays in the public list",
          });
      }
      await refuseCircles(tx, plans);
    },
    check: checkLocation,
    uniqueBy: locationKeys,
    afterWrite: noteEdits,
  },
  reading: {
    calculated: {
      centre: {
        label: "Centre",
        kind: "object",
        own: ({ latitude, longitude, wkt }) =>
          latitude !== undefined && longitude !== undefined
            ? { latitude, longitude }
            : centreOfWkt(wkt ?? ""),
      },
    },
    embedded: ["parent", "dataset"],
    facets: { kind: "Kind", dataset: "Dataset" },
    columns: { kind: "Kind", parent: "Within" },
    highlights: ["kind", "parent"],
  },
});

export const traitType = defineType(traitShape, {
  naming: {
    titleOf: ({ name }) => name,
    summary: "description",
    iri: "https://schema.org/DefinedTerm",
  },
  access: sharedList.access,
  lifecycle: sharedList.lifecycle,
  writing: { prepare: keepMeasurementsValid, check: checkTrait },
  reading: {
    facets: { kind: "Kind of value" },
    columns: { export_name: "Name in tables", kind: "Kind of value", unit: "Unit" },
    highlights: ["kind", "unit"],
  },
});

/** Whoever makes a biocollection managed leads it, until they appoint someone else. */
async function afterBiocollections(
  tx: Tx,
  written: Written<DraftOf<"Biocollection">>[],
  caller: Caller,
): Promise<void> {
  for (const { before, after } of written) {
    const managed = after.properties.managed === true;
    if (managed && after.deleted)
      throw new Refusal(409, "A managed biocollection cannot be removed.");
    if (managed === (before?.properties.managed === true)) continue;
    if (managed)
      await addGrants(tx, [
        { item_id: after.item_id, permission: CUSTODY.held, holder: holders.anyone },
      ]);
    else await removeGrants(tx, [after.item_id], [CUSTODY.held]);
    if (!managed)
      await tx.db.deleteFrom("memberships").where("item_id", "=", after.item_id).execute();
    if (caller.user && (await lacksAdministrator(tx, after)))
      await assignRole(tx, caller, after, await loadLatest(tx, caller.user.id), "administrator");
    await settleHoldings(tx, after.item_id);
  }
}

const unmanaged = not(grantee(CUSTODY.held));
const keepers = anyOf(member("administrator"), allOf(unmanaged, owner, fullUsers));

export const biocollectionType = defineType(biocollectionShape, {
  naming: {
    titleOf: ({ acronym }) => acronym,
    summary: "name",
    iri: "https://schema.org/Organization",
  },
  access: {
    policy: {
      create: fullUsers,
      read: anyone,
      edit: anyOf(keepers, allOf(unmanaged, curators)),
      insiders: anyOf(keepers, member()),
      remove: keepers,
    },
    members: { led: ({ properties }) => properties.managed === true, mayHold },
    // A managed one is its staff's own.
    shared: unmanaged(VISITOR),
  },
  lifecycle: sharedList.lifecycle,
  writing: { afterWrite: afterBiocollections },
  reading: {
    calculated: { specialists: { label: "Specialists", linkFrom: `${PERSON}.biocollection` } },
    embedded: ["specialists"],
    facets: { managed: "Managed here" },
    columns: { name: "Name", managed: "Managed here" },
  },
});
