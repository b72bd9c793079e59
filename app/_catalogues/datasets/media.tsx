import { getContext } from "#app/_server/pages";
import { licenceOf } from "#catalogues/datasets/shapes/licences";
import { MEDIA } from "#catalogues/datasets/shapes/names";
import { Panel } from "#components/headings";
import { Details } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { Link } from "#components/link";
import { fileAddress } from "#components/values";
import { readListing } from "#core/frames/listing";
import { pathOf } from "#core/records/versions";
import { expanded, type FrameOf, type StoredFile } from "#core/types/values";

const SHOWN = 8;

const kindOf = (file: StoredFile | undefined) => file?.type?.split("/")[0];

/** An image of pixels has a width, and so a thumbnail; a drawing is its own. */
function pictureOf(path: string, file: StoredFile | undefined): string | undefined {
  if (file?.width !== undefined) return `${path}@@thumbnail`;
  return kindOf(file) === "image" ? fileAddress(file, { path }) : undefined;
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
  const tiles = listing.hits.map(({ version }) => {
    const path = pathOf(site, version);
    const { file } = site.types.narrow(version, MEDIA).properties;
    return { version, path, picture: pictureOf(path, file) };
  });
  return (
    <Panel title="Media">
      <ul className="grid grid-cols-2 gap-3 text-sm sm:grid-cols-4">
        {tiles.map(({ version, path, picture }) => (
          <li key={version.id}>
            <Link href={path} className="link block space-y-1">
              {picture ? (
                // biome-ignore lint/performance/noImgElement: the optimiser could not fetch a private file
                <img
                  src={picture}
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

function Player({ frame }: { frame: FrameOf<"Media"> }) {
  const src = fileAddress(frame.file, { path: frame["@id"] });
  const picture = pictureOf(frame["@id"], frame.file);
  const Tag = kindOf(frame.file) === "audio" ? "audio" : "video";
  if (!frame.file) return null;
  return picture ? (
    <a href={src} className="block w-fit">
      {/* biome-ignore lint/performance/noImgElement: the optimiser could not fetch a private file */}
      <img src={picture} alt={frame.display_title} className="max-h-[30rem] rounded-xl" />
    </a>
  ) : (
    <Tag src={src} controls preload="none" className="w-full" />
  );
}

export function MediaView({ page }: ViewProps<"Media">) {
  const { values, frame } = page;
  const license = expanded(frame.dataset)?.license;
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
