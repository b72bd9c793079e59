/** Each finds what a half-done write would leave. */
const DAMAGE = {
  "items without exactly one latest version":
    "select from items i where (select count(*) from versions where item_id = i.id and latest) <> 1",
  "versions without contents":
    "select from versions v where not exists (select from contents where version_id = v.id)",
  "items without a creation event":
    "select from items i where not exists (select from events where item_id = i.id and action = 'create')",
  "accessions without a key":
    "select from items where accession is not null and not exists (select from keys where value = accession)",
  "biosamples without their links": `select from versions v where type = 'Biosample'
    and (select count(*) from links where version_id = v.id and field in ('lab', 'award', 'source', 'organism')) <> 4`,
  "files cut short": `select from files f where sha256 is null
    or size <> (select coalesce(sum(length(data)), 0) from file_chunks where file_id = f.id)`,
  "tallies that differ from a recount": `select from (
      select type, status, facet_id, amount from tallies union all
      select type, status, unnest(facets || 0), -1 from versions where latest and released_at is not null and not deleted
    ) both_sides group by type, status, facet_id having sum(amount) <> 0`,
};

export async function findDamage({ pool }) {
  const found = [];
  for (const [what, query] of Object.entries(DAMAGE)) {
    const { rowCount } = await pool.query(query);
    if (rowCount > 0) found.push(`${rowCount} ${what}`);
  }
  return found;
}
