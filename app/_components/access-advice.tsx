import type { Catalogue } from "#core/catalogue";
import type { Site } from "#core/site";

/** For someone who may not submit to a catalogue: how that comes about, and what is open to them. */
export function AccessAdvice({
  site,
  catalogue: { access, menu = {} },
}: {
  site: Site;
  catalogue: Catalogue;
}) {
  const [office] = site.settings.officeEmails;
  const links = { ...menu, ...(office && { [`Write to ${office}`]: `mailto:${office}` }) };
  return (
    <div className="space-y-1 text-sm">
      <p>{access}</p>
      {Object.entries(links).map(([label, href]) => (
        <a key={href} href={href} className="link block w-fit py-1">
          {label}
        </a>
      ))}
    </div>
  );
}
