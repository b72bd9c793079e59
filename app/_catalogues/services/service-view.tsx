import { ArrowUpRight } from "lucide-react";
import { keysOf } from "#base/collections";
import { urls } from "#base/urls";
import { Panel } from "#components/headings";
import { FieldFacts } from "#components/item/details";
import { ItemFrame, type ViewProps } from "#components/item/item-frame";
import { SideBox } from "#components/item/side-box";
import { Link } from "#components/link";
import { Monogram } from "#components/search/hit-card";
import { Fact, fileAddress, LabelLink, Logo } from "#components/values";
import type { ItemPage } from "#core/frames/item-page";
import type { DraftOf } from "#core/types/values";
import { publicationUrl, readPublications } from "#formats/publications";
import { BiotoolsPanel } from "./biotools-panel";

const BROWSABLE = {
  service_categories: "Categories",
  edam_topics: "Topics",
  edam_operations: "Operations",
};
const FACTS: (keyof DraftOf<"Service">)[] = [
  "service_center",
  "host_institute",
  "responsible_pis",
  "associated_partner_note",
  "year_established",
  "license",
  "toolbox_name",
  "user_knowledge_required",
];
const LINKS = {
  terms_of_use_url: "Terms of use",
  github_url: "GitHub",
  biotools_url: "bio.tools",
  fairsharing_url: "FAIRsharing",
  other_registry_url: "Other registry",
};

/** Each leads to the other services that share it. */
function Browsable({ page: { type, values, labels } }: { page: ItemPage<"Service"> }) {
  const filled = keysOf(BROWSABLE).filter((name) => values[name]);
  return (
    <dl>
      {filled.map((name) => (
        <Fact key={name} label={BROWSABLE[name]}>
          <ul className="flex flex-wrap gap-1.5">
            {values[name]?.map((value) => (
              <li key={value}>
                <Link
                  href={`${urls.collection(type)}?${new URLSearchParams({ [name]: labels[value]?.href ?? value })}`}
                  title={labels[value]?.detail}
                  className="chip"
                >
                  {labels[value]?.label ?? "Not visible to you"}
                </Link>
              </li>
            ))}
          </ul>
        </Fact>
      ))}
    </dl>
  );
}

function Links({ page: { values } }: { page: ItemPage<"Service"> }) {
  const email = values.public_contact_email;
  return (
    <SideBox title="Use it">
      {values.website_url && (
        <a href={values.website_url} rel="ugc" className="button button-primary w-full">
          Go to the website
          <ArrowUpRight aria-hidden className="size-4" />
        </a>
      )}
      <ul className="space-y-2">
        {keysOf(LINKS)
          .filter((name) => values[name])
          .map((name) => (
            <li key={name}>
              <LabelLink label={LINKS[name]} href={values[name]} />
            </li>
          ))}
        {email && (
          <li>
            <span className="text-muted">Help: </span>
            <LabelLink label={email} href={`mailto:${email}`} />
          </li>
        )}
      </ul>
    </SideBox>
  );
}

export function ServiceView({ page }: ViewProps<"Service">) {
  const { values, version, path, frame } = page;
  const picture = values.logo ? (
    <Logo src={fileAddress(values.logo, { path, version: version.number })} className="size-20" />
  ) : (
    <Monogram title={version.title} className="size-20 text-4xl" />
  );
  const publications = readPublications(values.publications_pmids ?? "");
  return (
    <ItemFrame page={page} picture={picture} side={<Links page={page} />}>
      {values.keywords_seo && <meta name="keywords" content={values.keywords_seo} />}
      <div className="card space-y-4 p-5 sm:p-6">
        <p className="text-lg leading-relaxed whitespace-pre-line">{values.service_description}</p>
        <Browsable page={page} />
      </div>
      <Panel title="About">
        <dl>
          <FieldFacts page={page} names={FACTS} />
          {values.register_as_elixir && (
            <Fact label="ELIXIR">Put forward as an ELIXIR service</Fact>
          )}
          {publications.length > 0 && (
            <Fact label="Publications">
              <ul className="space-y-1.5">
                {publications.map((id) => (
                  <li key={id}>
                    <LabelLink
                      label={id.includes("/") ? `doi:${id}` : `PubMed ${id}`}
                      href={publicationUrl(id)}
                    />
                  </li>
                ))}
              </ul>
            </Fact>
          )}
        </dl>
      </Panel>
      {frame.biotools && <BiotoolsPanel record={frame.biotools} />}
    </ItemFrame>
  );
}
