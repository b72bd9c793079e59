export const items = `
create sequence accession_serial;

create table items (
  id serial primary key,
  uuid uuid not null unique,
  type text not null,
  name text not null,
  accession text
);

-- One narrow row per version: all that access rules, facets and default sorts read.
create table versions (
  id serial primary key,
  item_id integer not null references items on delete cascade,
  number integer not null,
  revision integer not null,
  owner_id integer references items,
  -- The item itself, or the target of one of its links, which has the foreign key.
  scope_id integer,
  created_at timestamptz not null,
  updated_at timestamptz not null,
  released_at timestamptz,
  latest boolean not null,
  deleted boolean not null,
  type text not null,
  status text not null,
  facets integer[] not null,
  unique (item_id, number)
);
create index on versions (type, created_at desc);
create index on versions (status, updated_at);
create index on versions (owner_id) where owner_id is not null;
create index on versions (scope_id) where scope_id is not null;
create index on versions using gin (facets);

create table contents (
  version_id integer primary key references versions on delete cascade,
  schema_version smallint not null,
  properties jsonb not null,
  derived jsonb not null,
  sheets jsonb not null default '{}',
  title text not null,
  words tsvector not null,
  fingerprints text[]
);
create index on contents using gin (words);
create index on contents using gin (fingerprints) where fingerprints is not null;

create function refuse_change_to_released() returns trigger language plpgsql as $$
begin
  if exists (select from versions where id = old.version_id and released_at is not null) then
    raise exception 'the content of a released version never changes';
  end if;
  return new;
end $$;
-- An upgrade writes the same content in a newer schema.
create trigger released_is_final before update of properties on contents for each row
  when (old.properties is distinct from new.properties and new.schema_version <= old.schema_version)
  execute function refuse_change_to_released();

create table facet_values (
  id serial primary key,
  field text not null,
  value text not null,
  unique (field, value)
);

create table keys (
  namespace text not null,
  value text not null,
  item_id integer not null references items on delete cascade,
  primary key (value, namespace)
);
create index on keys (item_id);

-- Only the target has a foreign key: checking the source too would cost a third of an import's time.
create table links (
  version_id integer not null,
  target_id integer not null references items,
  field text not null,
  primary key (version_id, field, target_id)
);
create index on links (target_id, field);

-- No foreign keys: an event outlives its item and its actor.
create table events (
  id bigserial primary key,
  item_id integer not null,
  version integer not null,
  actor_id integer,
  at timestamptz not null default now(),
  transaction_id xid8 not null default pg_current_xact_id(),
  actor text not null,
  action text not null,
  from_status text,
  to_status text
);
create index on events (item_id, id);

create table event_details (
  event_id bigint primary key references events,
  changes jsonb not null,
  note text
);

create function refuse_rewrite() returns trigger language plpgsql as $$
begin
  raise exception '% is append-only', tg_table_name;
end $$;
create trigger append_only before update or delete or truncate on events
  for each statement execute function refuse_rewrite();
create trigger append_only before update on event_details
  for each statement execute function refuse_rewrite();

create table origins (
  item_id integer primary key references items on delete cascade,
  address inet,
  user_agent_hash text not null
);

create table files (
  id serial primary key,
  sha256 text unique,
  size bigint not null
);

create table file_chunks (
  file_id integer not null references files on delete cascade,
  position integer not null,
  data bytea not null,
  primary key (file_id, position)
);
alter table file_chunks alter data set storage external;

create table version_files (
  version_id integer not null references versions on delete cascade,
  file_id integer not null references files,
  primary key (version_id, file_id)
);
create index on version_files (file_id);

-- A file that a form has sent ahead of its record.
create table uploads (
  token uuid primary key,
  field text not null,
  file_id integer not null references files,
  description jsonb not null,
  created_at timestamptz not null default now()
);

create table mails (
  id serial primary key,
  recipient text not null,
  subject text not null,
  body text not null,
  secret boolean not null,
  status text not null check (status in ('held', 'queued', 'sent', 'failed')),
  error text,
  created_at timestamptz not null default now()
);

create table site_state (
  key text primary key,
  value text not null
);

create table rate_limits (
  key varchar(255) primary key,
  points integer not null default 0,
  expire bigint
);
`;
