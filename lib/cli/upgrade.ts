import { count } from "#base/text";
import { upgradeAll } from "#core/write/upgrade";
import { type CommonOptions, withSite } from "./open-site";

export function upgrade(options: CommonOptions): Promise<void> {
  return withSite(options, async ({ site }) => {
    const { versions, upgraded } = await upgradeAll(site);
    console.log(`Rebuilt ${count(versions, "version")}, of which ${upgraded} had an older schema.`);
  });
}
