import { fileSize } from "#base/text";
import { referenceTo } from "#base/urls";
import { objectionToDeleting, type Revision } from "#catalogues/models/revisions";
import { ActionForm } from "#components/form/action-form";
import { SideBox } from "#components/item/side-box";
import { Link } from "#components/link";
import { fileAddress } from "#components/values";
import type { Caller } from "#core/access/caller";
import type { ItemPage } from "#core/frames/item-page";
import type { Site } from "#core/site";
import { formatDay } from "#core/types/display";
import { deleteRevisionAction, restoreRevisionAction } from "./actions";
import { modelUrls } from "./addresses";

export function Downloads({ page: { path, version, values } }: { page: ItemPage<"Model"> }) {
  const item = { path, version: version.number };
  const { file, additional_files = [] } = values;
  const links = [
    {
      href: fileAddress(file, item),
      label: file?.download,
      detail: `As uploaded, ${fileSize(file?.size ?? 0)}`,
    },
    ...additional_files.map((one) => ({
      href: fileAddress(one.file, item),
      label: one.file?.download,
      detail: one.description || "Additional file",
    })),
    {
      href: `${path}@@archive?version=${version.number}`,
      label: "COMBINE archive",
      detail: "All the files of this revision",
    },
    {
      href: `${path}@@git`,
      label: "History for git",
      detail: `Then: git clone ${version.accession}.bundle`,
    },
  ];
  return (
    <SideBox title="Download">
      <ul className="space-y-2.5">
        {links.map(({ href, label, detail }) => (
          <li key={href + detail}>
            <a href={href} className="link inline-block min-h-6 wrap-anywhere">
              {label}
            </a>
            <span className="block text-muted">{detail}</span>
          </li>
        ))}
      </ul>
    </SideBox>
  );
}

interface Props {
  site: Site;
  caller: Caller;
  page: ItemPage<"Model">;
  revisions: Revision[];
}

function RevisionRow({ site, caller, page, revisions, revision }: Props & { revision: Revision }) {
  const { version, uploader, uploadedAt, comment, minor, format } = revision;
  const { number, uuid, retracted, released_at } = version;
  const kept = revisions.filter((each) => !each.version.retracted);
  const previous = kept.findLast((each) => each.version.number < number)?.version.number;
  const hidden = { uuid, revision: String(number) };
  const marks = [
    retracted && "Deleted",
    released_at && "Published",
    minor && "Minor",
    format !== page.values.format && format,
  ].flatMap((mark) => mark || []);
  return (
    <li className="space-y-1 py-3 first:pt-0 last:pb-0">
      <p className="flex flex-wrap items-center gap-2">
        {number === page.version.number ? (
          <strong>Revision {number}</strong>
        ) : (
          <Link href={`${page.path}?version=${number}`} className="link inline-block min-h-6">
            Revision {number}
          </Link>
        )}
        {marks.map((mark) => (
          <span key={mark} className="chip">
            {mark}
          </span>
        ))}
      </p>
      <p className="line-clamp-4 whitespace-pre-line">{comment}</p>
      <p className="text-muted">
        {uploader}, {formatDay(uploadedAt)}
      </p>
      {previous && (
        <Link
          href={modelUrls.compare(referenceTo(version), previous, number)}
          className="link block w-fit py-1"
        >
          What changed<span className="sr-only"> in revision {number}</span>
        </Link>
      )}
      {!objectionToDeleting(site, caller, version, number === 1) && (
        <ActionForm
          action={deleteRevisionAction}
          submit="Delete this revision"
          confirm={`Delete revision ${number}${kept.length === 1 ? ", and with it the model" : ""}? Only an administrator can bring it back.`}
          hidden={hidden}
          compact
        />
      )}
      {retracted && (
        <ActionForm
          action={restoreRevisionAction}
          submit="Restore"
          submitDetail={`revision ${number}`}
          hidden={hidden}
          compact
        />
      )}
    </li>
  );
}

export function Revisions(props: Props) {
  return (
    <SideBox title="Revisions">
      <ol className="divide-y divide-line">
        {props.revisions.toReversed().map((revision) => (
          <RevisionRow key={revision.version.number} {...props} revision={revision} />
        ))}
      </ol>
    </SideBox>
  );
}
