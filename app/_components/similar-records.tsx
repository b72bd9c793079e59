import type { ReactNode } from "react";
import type { Similar } from "#core/records/similar";
import { Banner } from "./banner";

const together = new Intl.ListFormat("en-GB");

export function SimilarRecords({
  similar,
  children,
}: {
  similar: Similar[];
  children?: ReactNode;
}) {
  if (similar.length === 0) return null;
  return (
    <Banner tone="warning" role="status" title="This may be registered already">
      <ul className="space-y-1">
        {similar.map((record) => (
          <li key={record["@id"]}>
            <a href={record["@id"]} target="_blank" rel="noopener" className="link">
              {record.title} {record.accession && `(${record.accession})`}
            </a>{" "}
            has the same {together.format(record.shared)}.
          </li>
        ))}
      </ul>
      {children && <p>{children}</p>}
    </Banner>
  );
}
