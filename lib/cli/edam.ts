import { count } from "#base/text";
import { countTerms } from "#catalogues/services/edam/store";
import { syncEdam } from "#catalogues/services/edam/sync";
import { type CommonOptions, withSite } from "./open-site";

export function loadEdam(source: string | undefined, options: CommonOptions): Promise<void> {
  return withSite(options, async ({ site }) => {
    const { version, terms } = await syncEdam(site, source);
    console.log(`Loaded EDAM ${version}: ${count(terms.length, "term")}.`);
    for (const { branch, total, obsolete } of await countTerms(site)) {
      console.log(
        `  ${branch.padEnd(10)} ${String(total).padStart(5)}, of which ${obsolete} obsolete`,
      );
    }
  });
}
