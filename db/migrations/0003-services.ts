export const services = `
create table edam_terms (
  uri text primary key,
  accession text not null unique,
  branch text not null check (branch in ('topic', 'operation', 'data', 'format', 'identifier')),
  label text not null,
  definition text not null,
  synonyms text[] not null,
  parents text[] not null,
  ancestors text[] not null,
  is_obsolete boolean not null,
  replaced_by text[] not null,
  consider text[] not null,
  sort_order integer not null,
  edam_version text not null,
  words tsvector not null
);
create index on edam_terms (branch, label);
create index on edam_terms using gin (ancestors);
create index on edam_terms using gin (words);

create table biotools_records (
  id uuid primary key default gen_random_uuid(),
  item_id integer not null references items on delete cascade,
  lookup_id text not null,
  summary jsonb,
  raw_json json,
  last_synced_at timestamptz,
  sync_error text not null default '',
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  unique (item_id, lookup_id)
);

create table biotools_functions (
  record_id uuid not null references biotools_records on delete cascade,
  position smallint not null,
  operations jsonb not null,
  inputs jsonb not null,
  outputs jsonb not null,
  cmd text not null,
  note text not null,
  primary key (record_id, position)
);
`;
