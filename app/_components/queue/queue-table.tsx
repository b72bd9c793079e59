"use client";

import {
  type Column,
  createColumnHelper,
  functionalUpdate,
  rowSelectionFeature,
  rowSortingFeature,
  type SortingState,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { type ReactNode, useTransition } from "react";
import { referenceTo, urls } from "#base/urls";
import { formatDay } from "#core/types/display";
import type { QueueRow } from "#features/curation/queue";
import { Accession, StateBadge } from "../badges";
import { Link } from "../link";
import { DecisionButtons } from "../review/decision-buttons";
import { TableFrame } from "../table-frame";

const features = tableFeatures({ rowSelectionFeature, rowSortingFeature });
const column = createColumnHelper<typeof features, QueueRow>();

/** A sortable column's id is the field that the server sorts by. */
const columns = column.columns([
  column.display({
    id: "select",
    header: ({ table }) => (
      <input
        type="checkbox"
        className="tick block"
        aria-label="Select all on this page"
        checked={table.getIsAllRowsSelected()}
        onChange={table.getToggleAllRowsSelectedHandler()}
      />
    ),
    cell: ({ row }) => (
      <input
        type="checkbox"
        className="tick block"
        aria-label={`Select ${row.original.title}`}
        checked={row.getIsSelected()}
        onChange={row.getToggleSelectedHandler()}
      />
    ),
  }),
  column.accessor("title", {
    id: "display_title",
    header: "Record",
    cell: ({ row: { original } }) => (
      <>
        <Link
          href={urls.review(referenceTo(original))}
          className="link block w-fit font-semibold wrap-anywhere"
        >
          {original.title}
        </Link>
        <Accession>{original.accession}</Accession>
      </>
    ),
  }),
  column.accessor("typeTitle", {
    id: "@type",
    header: "Type",
    cell: ({ row: { original } }) => (
      <>
        {original.typeTitle}
        <span className="block text-muted">
          {original.isUpdate
            ? `Update, version ${original.version}`
            : original.released
              ? `Version ${original.version}`
              : original.live
                ? ""
                : "New"}
        </span>
      </>
    ),
  }),
  column.accessor("submitter", { header: "Submitter", enableSorting: false }),
  column.accessor("state", {
    id: "status",
    header: "Status",
    cell: ({ row: { original } }) => (
      <>
        <StateBadge state={original.state} />
        {original.assignee && <span className="block text-muted">With {original.assignee}</span>}
      </>
    ),
  }),
  column.accessor("modified", {
    id: "date_modified",
    header: "Last changed",
    cell: ({ getValue }) => <span className="whitespace-nowrap">{formatDay(getValue())}</span>,
  }),
]);

/** What a phone has no room for. */
const WIDE_ONLY = ["@type", "submitter", "date_modified"];
const cellClass = (id: string) =>
  id === "select" ? "w-10 pr-0" : WIDE_ONLY.includes(id) ? "max-md:hidden" : "";

function SortButton({
  column,
  children,
}: {
  column: Column<typeof features, QueueRow>;
  children: ReactNode;
}) {
  const direction = column.getIsSorted();
  const Icon = direction === "asc" ? ArrowUp : direction === "desc" ? ArrowDown : ChevronsUpDown;
  return (
    <button
      type="button"
      onClick={() => column.toggleSorting(direction === "asc")}
      className={`flex min-h-6 items-center gap-1 hover:text-ink ${direction ? "text-ink" : ""}`}
    >
      {children}
      <Icon aria-hidden className="size-3.5" />
    </button>
  );
}

interface Props {
  rows: QueueRow[];
  sorting: SortingState;
  /** Shown in place of the table when there are no rows. */
  empty: ReactNode;
}

/** The server filters, sorts and pages; the address holds the state. */
export function QueueTable({ rows, sorting, empty }: Props) {
  const router = useRouter();
  const pathname = usePathname();
  const parameters = useSearchParams();
  const [loading, startTransition] = useTransition();
  const table = useTable({
    features,
    columns,
    data: rows,
    // A row that has changed since it was ticked is another row, and is no longer ticked.
    getRowId: ({ uuid, tag }) => `${uuid} ${tag}`,
    manualSorting: true,
    state: { sorting },
    onSortingChange(updater) {
      const [order] = functionalUpdate(updater, sorting);
      const changed = new URLSearchParams(parameters);
      for (const name of ["from", "after"]) changed.delete(name);
      changed.set("sort", order ? `${order.desc ? "-" : ""}${order.id}` : "");
      startTransition(() => router.push(`${pathname}?${changed}`, { scroll: false }));
    },
  });
  const selected = table
    .getRowModel()
    .rows.filter((row) => row.getIsSelected())
    .map(({ original }) => original);
  return (
    <div aria-busy={loading} className="flex flex-col gap-4 aria-busy:opacity-70">
      {rows.length === 0 ? (
        empty
      ) : (
        <TableFrame caption="Submissions">
          <thead>
            {table.getHeaderGroups().map((group) => (
              <tr key={group.id}>
                {group.headers.map((header) => {
                  const direction = header.column.getIsSorted();
                  const content = <table.FlexRender header={header} />;
                  return (
                    <th
                      key={header.id}
                      scope="col"
                      className={cellClass(header.id)}
                      aria-sort={direction ? (`${direction}ending` as const) : undefined}
                    >
                      {header.column.getCanSort() ? (
                        <SortButton column={header.column}>{content}</SortButton>
                      ) : (
                        content
                      )}
                    </th>
                  );
                })}
              </tr>
            ))}
          </thead>
          <tbody>
            {table.getRowModel().rows.map((row) => (
              <tr key={row.id} className={row.getIsSelected() ? "bg-accent-wash" : ""}>
                {row.getAllCells().map((cell) => {
                  const Cell = cell.column.id === "display_title" ? "th" : "td";
                  return (
                    <Cell
                      key={cell.id}
                      scope={Cell === "th" ? "row" : undefined}
                      className={cellClass(cell.column.id)}
                    >
                      <table.FlexRender cell={cell} />
                    </Cell>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </TableFrame>
      )}
      <div className="card sticky bottom-4 p-3 shadow-lg has-[>:empty]:hidden">
        <DecisionButtons subjects={selected} bulk onDone={() => table.resetRowSelection(true)} />
      </div>
    </div>
  );
}
