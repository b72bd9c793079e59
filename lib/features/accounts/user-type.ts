import { forbidden } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { administrators, anyOf, anyone, curators, self, signedIn } from "#core/access/rules";
import type { Catalogue } from "#core/catalogue";
import { diff } from "#core/records/history";
import type { Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Declaration } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import type { Version } from "#core/types/version";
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
  const involved = anyOf(self, curators);
  const type = defineType(shape, {
    naming: {
      titleOf: ({ first_name = "", last_name = "" }) => `${first_name} ${last_name}`.trim(),
      iri: "https://schema.org/Person",
    },
    // Anyone can see who submitted a record, but strangers cannot page through everybody.
    access: {
      policy: {
        create: administrators,
        read: anyone,
        list: signedIn,
        edit: involved,
        insiders: involved,
      },
    },
    lifecycle: { versioning: "live" },
    writing: {
      async prepare(tx, caller, plans, target) {
        for (const { before, after } of plans) {
          const changed = diff(shape.fields, before?.properties ?? {}, after.properties);
          if (changed.some(({ field }) => closedTo(caller, before).includes(field)))
            throw forbidden("You may not change this user's details.");
        }
        for (const { prepare } of additions) await prepare?.(tx, caller, plans, target);
      },
      async afterWrite(tx, written, caller) {
        await updateAccounts(tx, written);
        for (const { afterWrite } of additions) await afterWrite?.(tx, written, caller);
      },
    },
  });
  return { ...type, unasked: closedTo };
}

async function updateAccounts(tx: Tx, written: Written<DraftOf<"User">>[]): Promise<void> {
  for (const { before, after } of written) {
    const { email = "" } = after.properties;
    if (!before || before.properties.email === after.properties.email) continue;
    await tx.db
      .updateTable("accounts")
      .set({ email })
      .where("user_id", "=", after.item_id)
      .execute();
  }
  if (written.some(({ before, after }) => before && after.deleted))
    await requireAnAdministrator(tx);
}
