import { type Caller, isAdministrator } from "#core/access/caller";
import type { Site } from "#core/site";
import { Banner } from "./banner";

/** What the catalogues need an administrator to do. Others see nothing. */
export async function AdminNotices({ site, caller }: { site: Site; caller: Caller }) {
  if (!isAdministrator(caller)) return null;
  const notices = (
    await Promise.all(site.catalogues.map((catalogue) => catalogue.notices?.(site) ?? []))
  ).flat();
  return notices.map(({ title, text, command }) => (
    <div key={title} className="mb-6">
      <Banner tone="warning" title={title}>
        <p>{text}</p>
        {command && (
          <code className="inline-block rounded-md bg-surface px-2 py-1 select-all">{command}</code>
        )}
      </Banner>
    </div>
  ));
}
