import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { administrators, anyOf, anyone, curators, self, signedIn } from "#core/access/rules";
import type { Catalogue } from "#core/catalogue";
import { forbidden } from "#core/errors";
import type { Version } from "#core/store/versions";
import type { Declaration } from "#core/types/item-type";
import { asText, isSame } from "#core/types/json";
import { requireAnAdministrator } from "./last-administrator";
import { userShape } from "./user-shape";

/**
 * A user is an item, so that records can link to one. The right to sign in is a separate row, in
 * `accounts`, which an imported user does not have.
 */
export function userType(catalogues: Catalogue[]): Declaration {
  const additions = catalogues.flatMap(({ users }) => users ?? []);
  const shape = userShape(additions.map(({ fields }) => fields));
  const curated = additions.flatMap((addition) => addition.curated ?? []);
  const closedTo = (caller: Caller, user?: Version) =>
    !user || passes(self, caller, user)
      ? []
      : Object.keys(shape.fields).filter((name) => !curated.includes(name));
  return {
    ...shape,
    versioning: "live",
    iri: "https://schema.org/Person",
    titleOf: ({ first_name, last_name }) => `${asText(first_name)} ${asText(last_name)}`.trim(),
    // Anyone can see who submitted a record, but strangers cannot page through everybody.
    policy: {
      create: administrators,
      read: anyone,
      list: signedIn,
      edit: anyOf(self, curators),
      insiders: anyOf(self, curators),
    },
    unasked: closedTo,
    async prepare(tx, caller, plans, target) {
      for (const { before, after } of plans)
        if (
          closedTo(caller, before).some(
            (name) => !isSame(before?.properties[name], after.properties[name]),
          )
        )
          throw forbidden("You may not change this user's details.");
      for (const { prepare } of additions) await prepare?.(tx, caller, plans, target);
    },
    async afterWrite(tx, written, caller) {
      for (const { before, after } of written) {
        if (!before || before.properties.email === after.properties.email) continue;
        await tx.db
          .updateTable("accounts")
          .set({ email: asText(after.properties.email) })
          .where("user_id", "=", after.item_id)
          .execute();
      }
      if (written.some(({ before, after }) => before && after.deleted))
        await requireAnAdministrator(tx);
      for (const { afterWrite } of additions) await afterWrite?.(tx, written, caller);
    },
  };
}
