import { getSite } from "#app/_server/site";
import type { ItemPage } from "#core/frames/item-page";
import { describeForCiting, isPublic } from "#features/citing/citation";
import { CITATION_FORMATS } from "#features/citing/formats";
import { markupOf } from "#features/citing/markup";
import { CopyButton } from "../copy-button";
import { SideBox } from "./side-box";

/** For people, and for search engines. */
export async function Citing({ page: { type, version, path } }: { page: ItemPage }) {
  const site = getSite();
  if (!isPublic(site, version)) return null;
  const { citation, frame } = await describeForCiting(site, version);
  const markup = JSON.stringify(markupOf(site, type, citation, frame)).replaceAll("<", "\\u003c");
  const body = (
    <div className="space-y-3">
      <p className="wrap-anywhere">{citation.text}</p>
      {citation.note && <p className="font-medium">{citation.note}</p>}
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <CopyButton text={citation.text} what="the citation" />
        {Object.entries(CITATION_FORMATS)
          .slice(1)
          .map(([format, { title }]) => (
            <a
              key={format}
              href={`${path}@@cite?format=${format}&version=${version.number}`}
              className="link py-1"
            >
              {title}
            </a>
          ))}
      </div>
    </div>
  );
  return (
    <SideBox title="How to cite it">
      {/* biome-ignore lint/security/noDangerouslySetInnerHtml: JSON with every < escaped */}
      <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: markup }} />
      {type.cited ? (
        body
      ) : (
        <details>
          <summary className="link w-fit py-1">Show the citation</summary>
          {body}
        </details>
      )}
    </SideBox>
  );
}
