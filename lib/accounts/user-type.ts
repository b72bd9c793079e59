import { administrators, anyOf, anyone, curators, self, signedIn } from "#core/access/rules";
import type { Catalogue } from "#core/catalogue";
import type { Declaration } from "#core/types/item-type";
import { asText } from "#core/types/json";
import { requireAnAdministrator } from "./last-administrator";
import { userShape } from "./user-shape";

/**
 * A user is an item, so that records can link to one. The right to sign in is a separate row, in
 * `accounts`, which an imported user does not have.
 */
export function userType(catalogues: Catalogue[]): Declaration {
  const additions = catalogues.flatMap(({ users }) => users ?? []);
  return {
    ...userShape(additions.map(({ fields }) => fields)),
    versioning: "live",
    iri: "https://schema.org/Person",
    titleOf: ({ first_name, last_name }) => `${asText(first_name)} ${asText(last_name)}`.trim(),
    // Anyone can see who submitted a record, but strangers cannot page through everybody.
    policy: {
      create: administrators,
      read: anyone,
      list: signedIn,
      edit: self,
      insiders: anyOf(self, curators),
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
