// Running counts of the settled versions: those that are released, latest and not deleted. The
// database keeps them with each write, so that a search of everything need not read everything.
import { sql } from "kysely";
import { assuming, type Condition } from "../access/condition";
import type { Task } from "../tasks/enqueue";
import type { ItemType } from "../types/item-type";
import { statusesWhere } from "../types/workflow";

export const SETTLED = sql<boolean>`(v.latest and v.released_at is not null and not v.deleted)`;

/** The types whose settled versions all pass, whoever owns them and wherever they are. */
export function talliedTypes(types: ItemType[], condition: Condition): string[] {
  const isOpen = ({ name, workflow, unlisted }: ItemType) => {
    const statuses = statusesWhere(workflow, ({ released }) => released);
    return (
      typeof unlisted !== "object" &&
      statuses.length > 0 &&
      statuses.every((status) => assuming(condition, name, status) === true)
    );
  };
  return types.filter(isOpen).map(({ name }) => name);
}

export const compactTallies: Task = {
  name: "compact-tallies",
  schedule: "*/10 * * * *",
  async run({ db }) {
    await sql`
      with gone as (
        delete from tallies where (type, status, facet_id) in (
          select type, status, facet_id from tallies group by 1, 2, 3 having count(*) > 1
        ) returning *
      )
      insert into tallies select type, status, facet_id, sum(amount) from gone
      group by 1, 2, 3 having sum(amount) <> 0`.execute(db);
  },
};
