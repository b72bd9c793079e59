// What a row of measurements or media is about.
import { quoted } from "#base/text";
import type { Row } from "#formats/tables/table";
import { OWN, uuidInAddress } from "../records/exchange-terms";
import { LOCATION } from "../shapes/names";
import { BadCell, type Cells } from "./cells";
import { type Dependant, findDependants, findIndividuals, keyOf } from "./held-records";
import { CORE_ID, type SourceTable } from "./source";
import type { Run, TableRun } from "./table-run";
import { readTaxon } from "./taxa";

const LINKS: Record<string, string> = { occurrence: "occurrenceID", event: "eventID" };

/** Spells an extension's link to its core as the term that a plain table would use. */
export function linkToCore(
  { coreIds }: Run,
  { attachedTo = "other" }: SourceTable,
  cells: Cells,
): void {
  const [term, coreId] = [LINKS[attachedTo], cells.peek(CORE_ID)];
  if (!term) return;
  const id = coreId && (coreIds.get(coreId) ?? coreId);
  if (id === "")
    throw new BadCell(CORE_ID, `Several rows of the core have the id ${quoted(coreId ?? "")}`);
  cells.put(term, id);
}

function otherSubject(run: Run, table: SourceTable, cells: Cells): string {
  const event = cells.words("eventID");
  if (event) {
    const uuid = run.events.get(event)?.uuid;
    if (!uuid)
      throw new BadCell("eventID", `No event with the ID ${quoted(event)} is in the dataset`);
    return uuid;
  }
  const listed =
    run.lists.find(LOCATION, uuidInAddress(cells.take("locationID"), "locations")) ??
    run.lists.named(LOCATION, cells.take(OWN.locationName) ?? "")[0];
  const subject =
    listed ??
    (table.attachedTo === "taxon"
      ? run.taxa.get(cells.peek(CORE_ID) ?? "")
      : readTaxon(run.lists, cells).taxon);
  if (!subject)
    throw new BadCell(
      "occurrenceID",
      "The row names no occurrence, event, listed location or taxon",
    );
  return subject.uuid;
}

/** For each good row of a batch, its cells and the uuid of its subject; and what those subjects have already. */
export async function findSubjects(
  run: Run,
  table: TableRun,
  rows: Row[],
): Promise<{ found: Map<Row, { cells: Cells; subject: string }>; stored: Dependant[] }> {
  const dataset = run.dataset.uuid;
  const linked = rows.flatMap(
    (row) =>
      table.attempt(row, () => {
        const cells = table.cells(row);
        linkToCore(run, table.table, cells);
        return { row, cells, occurrence_id: cells.words("occurrenceID") };
      }) ?? [],
  );
  const individuals = await findIndividuals(
    run,
    linked.flatMap(({ occurrence_id }) => (occurrence_id ? [{ dataset, occurrence_id }] : [])),
  );
  const found = new Map<Row, { cells: Cells; subject: string }>();
  for (const { row, cells, occurrence_id } of linked) {
    table.attempt(row, () => {
      const ofVoucher = cells.take(OWN.subjectType) === "voucher";
      if (!occurrence_id)
        return found.set(row, { cells, subject: otherSubject(run, table.table, cells) });
      const subject =
        run.deposits.get(occurrence_id)?.[ofVoucher ? "voucher" : "individual"] ??
        individuals.get(keyOf({ dataset, occurrence_id }))?.uuid;
      if (!subject)
        throw new BadCell(
          "occurrenceID",
          `No occurrence with the ID ${quoted(occurrence_id)} is in the dataset`,
        );
      if (run.events.has(cells.peek("eventID") ?? "")) cells.take("eventID");
      return found.set(row, { cells, subject });
    });
  }
  return {
    found,
    stored: await findDependants(
      run,
      [...found.values()].map(({ subject }) => subject),
    ),
  };
}
