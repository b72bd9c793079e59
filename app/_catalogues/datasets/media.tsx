import { getContext } from "#app/_server/pages";
import { asObjects, asText, type JsonObject, valuesAt } from "#base/json";
import { licenceOf } from "#catalogues/datasets/licences";
import { MEDIA } from "#catalogues/datasets/names";
import { Panel } from "#components/headings";
import { Details } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { Link } from "#components/link";
import { fileAddress } from "#components/values";
import { readListing } from "#core/frames/listing";

const SHOWN = 8;

const kindOf = (frame: JsonObject) => asText(valuesAt(frame, "file.type")[0]).split("/")[0];

/** An image of pixels has a width, and so a thumbnail; a drawing is its own. */
function pictureOf(frame: JsonObject): string | undefined {
  const path = asText(frame["@id"]);
  if (valuesAt(frame, "file.width").length > 0) return `${path}@@thumbnail`;
  return kindOf(frame) === "image" ? fileAddress(frame.file, { path }) : undefined;
}

/** The first few media files that match a filter. */
export async function Gallery({ filter }: { filter: Record<string, string> }) {
  const { site, caller } = await getContext();
  const listing = await readListing(
    site,
    caller,
    new URLSearchParams({ ...filter, limit: String(SHOWN) }),
    MEDIA,
    false,
  );
  if ("mistake" in listing || listing.total === 0) return null;
  return (
    <Panel title="Media">
      <ul className="grid grid-cols-2 gap-3 text-sm sm:grid-cols-4">
        {listing.hits.map(({ frame, version }) => (
          <li key={version.id}>
            <Link href={asText(frame["@id"])} className="link block space-y-1">
              {pictureOf(frame) ? (
                // biome-ignore lint/performance/noImgElement: the optimiser could not fetch a private file
                <img
                  src={pictureOf(frame)}
                  alt=""
                  loading="lazy"
                  className="aspect-square w-full rounded-lg bg-sunken object-cover"
                />
              ) : (
                <span className="block aspect-square rounded-lg bg-sunken" />
              )}
              <span className="line-clamp-2 wrap-anywhere">{version.title}</span>
            </Link>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Player({ frame }: { frame: JsonObject }) {
  const src = fileAddress(frame.file, { path: asText(frame["@id"]) });
  const picture = pictureOf(frame);
  const Tag = kindOf(frame) === "audio" ? "audio" : "video";
  if (!frame.file) return null;
  return picture ? (
    <a href={src} className="block w-fit">
      {/* biome-ignore lint/performance/noImgElement: the optimiser could not fetch a private file */}
      <img src={picture} alt={asText(frame.display_title)} className="max-h-[30rem] rounded-xl" />
    </a>
  ) : (
    <Tag src={src} controls preload="none" className="w-full" />
  );
}

export function MediaView({ page }: ViewProps) {
  const { values, frame } = page;
  const license = asObjects(frame.dataset)[0]?.license;
  return (
    <ItemFrame page={page}>
      <Player frame={frame} />
      <Details
        page={page}
        intro={
          license && license !== values.license
            ? `Its dataset's licence, ${licenceOf(license)?.title}, takes the place of its own.`
            : undefined
        }
      />
    </ItemFrame>
  );
}
