const SETTLED = "latest and released_at is not null and not deleted";

/** Facet 0 counts the versions themselves. */
const talliesOf = (rows: string, sign = "") => `
  select type, status, unnest(facets || 0) as facet_id, ${sign}1 as amount from ${rows} where ${SETTLED}`;

const addTallies = (...changes: string[]) => `
  insert into tallies select type, status, facet_id, sum(amount) from (${changes.join(" union all ")}) changes
  group by 1, 2, 3 having sum(amount) <> 0;`;

export const scale = `
-- Imports give many versions one time, so the order of a search needs its tie-break.
drop index versions_type_created_at_idx;
create index on versions (type, created_at desc, item_id desc);
create index on versions (type, updated_at desc, item_id desc) where released_at is not null;
create index on versions (type) where not (${SETTLED});

-- No plan depends on these, and sampling them was most of the time of an analysis.
alter table contents alter properties set statistics 0, alter derived set statistics 0, alter sheets set statistics 0;

drop index links_target_id_field_idx;
create index on links (target_id, field) include (version_id);

-- A foreign key checks row by row, which was a fifth of an import's time. These check a statement.
alter table links drop constraint links_target_id_fkey;

create function require_link_targets() returns trigger language plpgsql as $$
declare
  wanted integer[] := array(select distinct target_id from added);
begin
  if (select count(*) from unnest(wanted) target,
      lateral (select from items where id = target for key share) found) < cardinality(wanted) then
    raise foreign_key_violation using message = 'a link points to no item';
  end if;
  return null;
end $$;
create trigger targets_exist after insert on links referencing new table as added
  for each statement execute function require_link_targets();
create trigger never_changed before update on links
  for each statement execute function refuse_rewrite();

create function refuse_erasing_target() returns trigger language plpgsql as $$
begin
  if exists (select from links where target_id = old.id) then
    raise foreign_key_violation using message = 'a link points to this item';
  end if;
  return null;
end $$;
create trigger not_a_target after delete on items
  for each row execute function refuse_erasing_target();

-- How many settled versions hold each facet value: the sum of its rows. Writers only add rows, so
-- they never wait for each other here.
create table tallies (
  type text not null,
  status text not null,
  facet_id integer not null,
  amount integer not null
);
create index on tallies (type, facet_id);
${addTallies(talliesOf("versions"))}

create function keep_tallies() returns trigger language plpgsql as $$
begin
  if tg_op = 'INSERT' then ${addTallies(talliesOf("added"))}
  elsif tg_op = 'DELETE' then ${addTallies(talliesOf("gone", "-"))}
  else ${addTallies(talliesOf("added"), talliesOf("gone", "-"))}
  end if;
  return null;
end $$;
create trigger tally_inserts after insert on versions referencing new table as added
  for each statement execute function keep_tallies();
create trigger tally_deletes after delete on versions referencing old table as gone
  for each statement execute function keep_tallies();
create trigger tally_updates after update on versions referencing old table as gone new table as added
  for each statement execute function keep_tallies();
`;
