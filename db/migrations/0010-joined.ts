export const joined = `
-- Beside the versions, since a released one never changes. A pair is stored once, either way round.
create table relations (
  item_id integer not null references items on delete cascade,
  target_id integer not null references items on delete cascade,
  primary key (item_id, target_id),
  check (item_id < target_id)
);
create index on relations (target_id);

create table notifications (
  id serial primary key,
  user_id integer not null references items on delete cascade,
  item_id integer not null references items on delete cascade,
  done text not null,
  at timestamptz not null default now(),
  seen boolean not null default false
);
create index on notifications (user_id, id);
create index on notifications (item_id);

create index on events (at) where from_status is not null;

-- A number taken while writing could commit after a higher one had been read. So writers only
-- leave a row here, and readers of the feed number what has committed, one at a time.
create table feed_pending (
  id bigserial primary key,
  version_id integer not null
);
create table feed (
  position bigserial primary key,
  version_id integer not null
);
insert into feed (version_id) select id from versions where released_at is not null order by released_at, id;

create function note_releases() returns trigger language plpgsql as $$
begin
  if tg_op = 'INSERT' then
    insert into feed_pending (version_id) select id from added where released_at is not null order by id;
  else
    insert into feed_pending (version_id) select id from (
      select id, status, deleted from added where released_at is not null
      except select id, status, deleted from gone where released_at is not null
    ) changed order by id;
  end if;
  return null;
end $$;
create trigger feed_inserts after insert on versions referencing new table as added
  for each statement execute function note_releases();
create trigger feed_updates after update on versions referencing old table as gone new table as added
  for each statement execute function note_releases();
`;
