import { asText, type JsonObject } from "#base/json";
import { bylineOf, outsideAddressOf } from "#features/publications/wording";
import { Panel } from "../headings";
import { Link } from "../link";
import { LabelLink } from "../values";

/** `publications` are embedded frames. One may carry a `mark` to show beside it. */
export function PublicationList({
  title,
  publications,
}: {
  title: string;
  publications: JsonObject[];
}) {
  if (publications.length === 0) return null;
  return (
    <Panel title={title}>
      <ul className="space-y-4 text-sm">
        {publications.map((publication) => {
          const href = outsideAddressOf(publication);
          return (
            <li key={asText(publication.uuid)} className="space-y-1">
              <p>
                <Link href={asText(publication["@id"])} className="link font-medium">
                  {asText(publication.display_title)}
                </Link>
                {publication.mark && (
                  <span className="chip ml-2 bg-warn-wash text-warn">
                    {asText(publication.mark)}
                  </span>
                )}
              </p>
              <p className="text-muted">{bylineOf(publication)}</p>
              {href && (
                <p>
                  <LabelLink label={href} href={href} />
                </p>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
