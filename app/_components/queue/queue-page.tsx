import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { amended } from "#core/frames/search-reply";
import type { Site } from "#core/site";
import { QUEUE_PAGE, type Queue } from "#features/curation/queue";
import { Pager } from "../pager";
import { Segments } from "../search/segments";
import { SearchBox } from "../search-box";
import { QueueTable } from "./queue-table";

interface Props {
  site: Site;
  path: string;
  /** The address of the whole list as a file. */
  file: string;
  parameters: URLSearchParams;
  queue: Queue;
  /** What the list holds when no status is chosen. */
  usual: string;
  empty: ReactNode;
}

/** A list of submissions, for the curators or for their submitter. */
export function QueuePage({ site, path, file, parameters, queue, usual, empty }: Props) {
  const address = new URL(`${site.env.url}${path}?${parameters}`);
  const segmentsFor = (field: string, first: { label: string; count?: number }) => {
    const terms = queue.facets.find((facet) => facet.field === field)?.terms ?? [];
    const choices = [
      { key: "", ...first },
      ...terms.map(({ key, title, doc_count }) => ({ key, label: title, count: doc_count })),
    ];
    return choices.map(({ key, ...shown }) => ({
      ...shown,
      current: (parameters.get(field) ?? "") === key,
      href: amended(address, (changed) => (key ? changed.set(field, key) : changed.delete(field))),
    }));
  };
  const types = segmentsFor("type", { label: "All types" });
  const sorting = queue.query.sort.map(({ path: id, descending }) => ({ id, desc: descending }));
  return (
    <div className="space-y-4">
      <SearchBox label="Search these submissions" action={path} parameters={parameters} />
      <div className="flex flex-wrap gap-3">
        <Segments
          label="Status"
          segments={segmentsFor("status", { label: usual, count: queue.usualTotal })}
        />
        {(types.length > 2 || parameters.has("type")) && <Segments label="Type" segments={types} />}
      </div>
      <QueueTable rows={queue.rows} sorting={sorting} empty={empty} />
      <Pager
        path={path}
        parameters={parameters}
        from={queue.query.from}
        size={QUEUE_PAGE}
        total={queue.total}
      />
      {queue.total > 0 && (
        <p className="flex flex-wrap gap-2">
          {["csv", "json"].map((format) => (
            <a
              key={format}
              href={amended(new URL(`${site.env.url}${file}?${parameters}`), (changed) =>
                changed.set("format", format),
              )}
              className="button button-small"
            >
              <Download aria-hidden className="size-4" />
              Download as {format.toUpperCase()}
            </a>
          ))}
        </p>
      )}
    </div>
  );
}
