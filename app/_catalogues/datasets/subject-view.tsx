import { getContext } from "#app/_server/pages";
import { urls } from "#base/urls";
import { CUSTODY, editors } from "#catalogues/datasets/access/rules";
import {
  COLLECTION_REQUEST,
  INDIVIDUAL,
  MEASUREMENT,
  MEDIA,
  PERSON,
  VOUCHER,
} from "#catalogues/datasets/shapes/names";
import { Banner } from "#components/banner";
import { Details } from "#components/item/details";
import { Incoming } from "#components/item/incoming";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { SideBox } from "#components/item/side-box";
import { Link } from "#components/link";
import { HitsPanel } from "#components/search/hits-panel";
import { holdersOn } from "#core/access/grants";
import { passes } from "#core/access/policy";
import { Gallery } from "./media";

export function LinkList({
  title,
  links,
}: {
  title: string;
  links: [label: string, href: string][];
}) {
  if (links.length === 0) return null;
  return (
    <SideBox title={title}>
      <ul>
        {links.map(([label, href]) => (
          <li key={label}>
            <Link href={href} className="link inline-block py-1">
              {label}
            </Link>
          </li>
        ))}
      </ul>
    </SideBox>
  );
}

async function Additions({ page: { version, values } }: Pick<ViewProps<"Subject">, "page">) {
  const { site, caller } = await getContext();
  if (!caller.user) return null;
  const { uuid, type } = version;
  const writes = passes(editors, caller, version);
  const held = holdersOn(version, CUSTODY.held).length > 0;
  const here: Record<string, string> = writes && values.dataset ? { dataset: values.dataset } : {};
  const form = (name: string, links: Record<string, string>) =>
    urls.submit(site.types.get(name), { ...here, ...links });
  const offers: [shown: boolean, label: string, href: string][] = [
    [true, "Add a measurement", form(MEASUREMENT, { subject: uuid })],
    [true, "Add a media file", form(MEDIA, { subject: uuid })],
    [type === INDIVIDUAL && writes, "Add a voucher", form(VOUCHER, { individual: uuid })],
    [
      (type === INDIVIDUAL && writes) || held,
      "Make a request to a biocollection",
      form(COLLECTION_REQUEST, { records: uuid, biocollection: values.biocollection ?? "" }),
    ],
  ];
  return (
    <LinkList
      title="Add to it"
      links={offers.filter(([shown]) => shown).map(([, label, href]) => [label, href])}
    />
  );
}

/** An individual, a voucher, a location or a taxon, with what was measured of it. */
export function SubjectView({ page }: ViewProps<"Subject">) {
  const { path, version } = page;
  return (
    <ItemFrame page={page} side={<Additions page={page} />}>
      {holdersOn(version, CUSTODY.held).length > 0 && !page.editable && page.insider && (
        <Banner title="A managed biocollection is in charge of this record">
          <p>Only its staff can edit it. Make a request to have it changed.</p>
        </Banner>
      )}
      <Details page={page} />
      <HitsPanel
        title="Measurements"
        type={MEASUREMENT}
        filter={{ subject: path }}
        columns={["display_title", "trait.unit", "trait", "date"]}
      />
      <Gallery filter={{ subject: path }} />
      <Incoming
        page={{ ...page, incoming: page.incoming.filter(({ field }) => field !== "subject") }}
      />
    </ItemFrame>
  );
}

export async function BiocollectionView({ page }: ViewProps<"Biocollection">) {
  const { site } = await getContext();
  const { values, path, version } = page;
  const request = urls.submit(site.types.get(COLLECTION_REQUEST), { biocollection: version.uuid });
  return (
    <ItemFrame
      page={page}
      actions={
        values.managed && (
          <Link href={request} className="button">
            Make a request
          </Link>
        )
      }
    >
      <Details page={page} />
      <HitsPanel
        title="Specialists"
        type={PERSON}
        filter={{ biocollection: path }}
        columns={["display_title", "taxa"]}
      />
      <HitsPanel
        title="Vouchers"
        type={VOUCHER}
        filter={{ biocollection: path }}
        columns={["display_title", "individual.taxon", "type_status"]}
      />
    </ItemFrame>
  );
}
