// The taxon that a row names, with its classification.

import { fold } from "#base/text";
import { parseName } from "#formats/darwin-core/names";
import type { Row } from "#formats/tables/table";
import { levelOf } from "../lists/list-checks";
import { fullNameOf, HIGHER_RANKS, uuidInAddress } from "../records/exchange-terms";
import { CLADE, RANKS } from "../shapes/lists";
import { TAXON } from "../shapes/names";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, type Cells } from "./cells";
import type { Entry, SharedLists } from "./shared-lists";
import { CORE_ID } from "./source";
import type { Run, TableRun } from "./table-run";

const DEEPEST = 100;

type Wanted = Unchecked<"Taxon"> & { name: string; rank: string };

/** Under a known parent, only its own child will do. At the top of a row's classification, any of that name will. */
function settle(
  lists: SharedLists,
  wanted: Wanted,
  parent: Entry<"Taxon"> | undefined,
): Entry<"Taxon"> {
  const fits = ({ values }: Entry<"Taxon">) =>
    parent
      ? values.parent === parent.uuid
      : !values.parent || [values.rank, CLADE].includes(wanted.rank) || values.rank === CLADE;
  return (
    lists.named(TAXON, wanted.name).find(fits) ??
    lists.add(TAXON, { ...wanted, parent: parent?.uuid }, "scientificName")
  );
}

/** Takes the columns that spell the name. */
function readName(cells: Cells) {
  const [written, authorship] = [
    cells.words("scientificName"),
    cells.words("scientificNameAuthorship"),
  ];
  const epithets = [cells.words("specificEpithet"), cells.words("infraspecificEpithet")].filter(
    Boolean,
  );
  const composed =
    epithets.length > 0 ? [cells.peek("genus"), ...epithets].filter(Boolean).join(" ") : "";
  const bare =
    authorship && written?.endsWith(` ${authorship}`)
      ? written.slice(0, -authorship.length)
      : written;
  const parsed = parseName(bare ?? composed);
  return { ...parsed, written, author: authorship ?? parsed.author };
}

function ancestorsOf(
  cells: Cells,
  { name, genus, species }: ReturnType<typeof readName>,
  level: number,
): Wanted[] {
  if (genus && fold(cells.peek("genus") ?? "") === fold(genus)) cells.take("genus");
  const higher = HIGHER_RANKS.flatMap((rank) => {
    const given =
      rank === "genus" && genus
        ? genus
        : level < 0 || RANKS.indexOf(rank) <= level
          ? cells.words(rank)
          : undefined;
    return given ? [{ name: given, rank }] : [];
  });
  const own = higher.findIndex((one) => fold(one.name) === fold(name));
  return [
    ...(own < 0 || genus ? higher : higher.slice(0, own + 1)),
    ...(species ? [{ name: species, rank: "species" }] : []),
  ];
}

interface Known {
  parent?: Entry<"Taxon">;
  /** Further values for the taxon, if it is new. */
  details?(): Pick<Wanted, "accepted" | "published_in" | "extra">;
}

export function readTaxon(
  lists: SharedLists,
  cells: Cells,
  known: Known = {},
): { taxon?: Entry<"Taxon">; qualifier?: string } {
  const linked = uuidInAddress(cells.peek("taxonID"), "taxa");
  if (linked) cells.take("taxonID");
  const read = readName(cells);
  const stated = cells.peek("taxonRank")?.toLowerCase() ?? "";
  const speciesLevel = RANKS.indexOf("species");
  // A rank below genus needs a name from which the parent can be told.
  const usable =
    RANKS.includes(stated) &&
    (read.genus
      ? RANKS.indexOf(stated) >= speciesLevel && (stated === "species") === !read.species
      : RANKS.indexOf(stated) <= RANKS.indexOf("genus") || known.parent);
  if (usable) cells.take("taxonRank");
  const rank = usable ? stated : (read.rank ?? CLADE);
  const chain = ancestorsOf(cells, read, levelOf({ rank }));
  const named = chain.at(-1);
  const isLast =
    named &&
    (!read.name || (fold(named.name) === fold(read.name) && (!usable || named.rank === rank)));
  const own = isLast ? chain.pop() : read.name ? { name: read.name, rank } : undefined;
  if (!own) return {};
  const listed = lists.find(TAXON, linked);
  const above = read.species && known.parent?.values.rank !== "species" ? chain.slice(-1) : [];
  const parent = listed
    ? undefined
    : (known.parent ? above : chain).reduce(
        (higher, wanted) => settle(lists, wanted, higher),
        known.parent,
      );
  const id = cells.peek("scientificNameID");
  const identifiers = id && id.length <= 500 ? [id] : [];
  const taxon =
    listed ??
    settle(lists, { ...own, author: read.author, identifiers, ...known.details?.() }, parent);
  const asListed = [taxon.values.name, fullNameOf(taxon.values)];
  if (read.written && !asListed.includes(read.written))
    cells.put("verbatimIdentification", read.written);
  return { taxon, qualifier: read.qualifier };
}

/** A row's parent and valid name may come later in the file, so each is followed as it is met. */
export async function importTaxa(run: Run, table: TableRun): Promise<void> {
  const idOf = (cells: Cells) => cells.peek(CORE_ID) ?? cells.peek("taxonID");
  const rows = new Map(
    table.rows.flatMap((row) =>
      [CORE_ID, "taxonID"].map((name) => [table.cells(row).peek(name), row] as const),
    ),
  );
  rows.delete(undefined);
  const settled = new Map<Row, Entry<"Taxon"> | undefined>();

  function taxonOf(row: Row | undefined, above: Row[] = []): Entry<"Taxon"> | undefined {
    if (!row || settled.has(row)) return row && settled.get(row);
    if (above.includes(row) || above.length > DEEPEST)
      throw new BadCell("parentNameUsageID", "The taxon's parents or synonyms lead in a circle");
    const cells = table.cells(row);
    const [parent, accepted] = ["parentNameUsageID", "acceptedNameUsageID"].map((name) => {
      const other = rows.get(cells.peek(name));
      if (other) cells.take(name);
      return other === row ? undefined : taxonOf(other, [...above, row]);
    });
    const id = idOf(cells);
    const details = () => ({
      accepted: accepted?.uuid,
      published_in: cells.words("namePublishedIn"),
      extra: cells.rest(),
    });
    const { taxon } = readTaxon(run.lists, cells, { parent, details });
    settled.set(row, taxon);
    if (id) run.taxa.set(id, taxon);
    return taxon;
  }

  await table.importRows(table.rows, async () => (row) => {
    const before = run.lists.added.get(TAXON)?.length;
    const earlier = settled.has(row);
    if (!taxonOf(row)) return { changes: [], leftOut: "no name is given" };
    return { changes: [], added: earlier || run.lists.added.get(TAXON)?.length !== before };
  });
}
