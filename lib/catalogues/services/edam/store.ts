import { sql } from "kysely";
import { toWordVector, WEIGHTS } from "#core/records/search-row";
import { inTransaction, type Site } from "#core/site";
import { insertRows } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { EDAM, type EdamTerm, type Ontology } from "./owl";

/** EDAM has no prefix for identifiers: they are this data term and all below it. */
const IDENTIFIER = `${EDAM}data_0842`;

function ancestorsOf(term: EdamTerm, byUri: Map<string, EdamTerm>): string[] {
  const found = new Set(term.parents);
  // A set's iterator also visits what is added meanwhile, and never the same entry twice.
  for (const uri of found) for (const parent of byUri.get(uri)?.parents ?? []) found.add(parent);
  return [...found];
}

function rowOf(term: EdamTerm, byUri: Map<string, EdamTerm>, version: string) {
  const accession = term.uri.slice(EDAM.length);
  const [prefix, digits = ""] = accession.split("_");
  const ancestors = ancestorsOf(term, byUri);
  return {
    ...term,
    accession,
    ancestors,
    branch: [term.uri, ...ancestors].includes(IDENTIFIER) ? "identifier" : prefix,
    sort_order: Number(digits),
    edam_version: version,
    words: toWordVector([
      [WEIGHTS.name, term.label],
      [WEIGHTS.public, term.synonyms.join(" ")],
    ]),
  };
}

/** Terms that the release no longer has become obsolete, as records may still use them. */
export function storeOntology(site: Site, { version, terms }: Ontology): Promise<void> {
  const byUri = new Map(terms.map((term) => [term.uri, term]));
  return inTransaction(site, async (tx) => {
    // Two loads at once take turns; readers carry on.
    await sql`lock table edam_terms in exclusive mode`.execute(tx.db);
    await insertRows(
      tx.db,
      "edam_terms",
      terms.map((term) => rowOf(term, byUri, version)),
      ["uri"],
    );
    await tx.db
      .updateTable("edam_terms")
      .set({ is_obsolete: true })
      .where(({ eb, not }) => not(eb("uri", "=", oneOf([...byUri.keys()]))))
      .execute();
  });
}

export function countTerms({ db }: Site) {
  return db
    .selectFrom("edam_terms")
    .select(({ fn }) => [
      "branch",
      fn.countAll<number>().as("total"),
      fn.countAll<number>().filterWhere("is_obsolete", "=", true).as("obsolete"),
    ])
    .groupBy("branch")
    .orderBy("branch")
    .execute();
}
