import { ArrowRight } from "lucide-react";
import { getContext, getSiteName } from "#app/_server/pages";
import { count, inSentence } from "#base/text";
import { urls } from "#base/urls";
import { AdminNotices } from "#components/admin-notices";
import { Link } from "#components/link";
import { HitCard } from "#components/search/hit-card";
import { SearchBox } from "#components/search-box";
import { readOverview } from "#core/frames/overview";

const HOW_IT_WORKS = [
  ["Submit", "A guided form checks your answers as you go, and keeps them if you have to stop."],
  [
    "Review",
    "A curator, or for sequences a pipeline, checks each submission and every later change.",
  ],
  [
    "Cite",
    "A released record has a permanent accession. Its address serves both people and scripts.",
  ],
];

export default async function Home() {
  const { site, caller } = await getContext();
  const [name, { catalogues, recent }] = await Promise.all([getSiteName(), readOverview(site)]);
  return (
    <div className="space-y-14">
      <AdminNotices site={site} caller={caller} />
      <section className="grid items-center gap-10 lg:grid-cols-[3fr_2fr] lg:gap-16 lg:pt-6">
        <div className="space-y-6">
          <h1 className="text-4xl sm:text-5xl">
            Life-science resources, checked and ready to cite
          </h1>
          <p className="max-w-xl text-lg text-muted">
            {name} is a registry. People submit what they have built or collected, curators review
            it, and everyone can find it.
          </p>
          <SearchBox label="Search the registry" placeholder="Name, topic, accession" large />
          <p>
            <Link href="/submit" className="link font-medium">
              Submit something
            </Link>
            <span className="text-muted"> or </span>
            <Link href="/key" className="link font-medium">
              edit a record with its key
            </Link>
          </p>
        </div>
        <ol className="card divide-y divide-line" aria-label="How it works">
          {HOW_IT_WORKS.map(([title, text], index) => (
            <li key={title} className="flex gap-4 p-5">
              <span
                aria-hidden
                className="grid size-8 shrink-0 place-items-center rounded-full bg-accent-wash font-serif font-semibold text-accent"
              >
                {index + 1}
              </span>
              <p className="text-sm text-muted">
                <strong className="block text-base font-semibold text-ink">{title}</strong>
                {text}
              </p>
            </li>
          ))}
        </ol>
      </section>
      <section className="space-y-4">
        <h2>Catalogues</h2>
        <ul className="grid gap-4 sm:grid-cols-[repeat(auto-fit,minmax(18rem,1fr))]">
          {catalogues.map(({ catalogue, type, total }) => (
            <li key={catalogue.name} className="card relative space-y-2 p-5 hover:border-accent">
              <h3 className="flex items-center gap-2 text-lg font-semibold">
                <Link href={urls.collection(type)} className="after:absolute after:inset-0">
                  {catalogue.title}
                </Link>
                <ArrowRight aria-hidden className="size-4 text-accent" />
              </h3>
              <p className="text-sm text-muted">{catalogue.summary}</p>
              <p className="text-sm font-medium">
                {count(
                  total,
                  `public ${inSentence(type.title)}`,
                  `public ${inSentence(type.plural)}`,
                )}
              </p>
            </li>
          ))}
        </ul>
      </section>
      {recent.length > 0 && (
        <section className="space-y-4">
          <h2>Recently released</h2>
          <ul className="grid gap-4 md:grid-cols-2">
            {recent.map((hit) => (
              <HitCard key={hit.version.id} site={site} hit={hit} level={3} mixed />
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}
