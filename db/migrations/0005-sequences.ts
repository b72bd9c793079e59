export const sequences = `
create table sequence_letters (
  hash text collate "C" primary key,
  length integer not null,
  packed bytea not null
);
alter table sequence_letters alter packed set storage external;

create table sequence_originals (
  version_id integer primary key references versions on delete cascade,
  data jsonb not null
);
create trigger append_only before update on sequence_originals
  for each statement execute function refuse_rewrite();

-- A row with no finished_at is a pipeline's claim.
create table sequence_results (
  version_id integer not null references versions on delete cascade,
  pipeline_version integer not null,
  claimed_at timestamptz not null default now(),
  finished_at timestamptz,
  outcome text check (outcome in ('NO_ISSUES', 'HAS_WARNINGS', 'HAS_ERRORS')),
  kinds text[],
  data jsonb,
  errors jsonb,
  warnings jsonb,
  primary key (version_id, pipeline_version)
);
create index on sequence_results (claimed_at) where finished_at is null;
create index on versions (type, item_id) where status = 'RECEIVED';

create table sequence_pipelines (
  type text primary key,
  version integer not null
);

-- The newest row of an item is in force. No date means open.
create table sequence_terms (
  id serial primary key,
  item_id integer not null references items on delete cascade,
  restricted_until date,
  user_id integer,
  changed_at timestamptz not null default now()
);
create index on sequence_terms (item_id, id);
create trigger append_only before update on sequence_terms
  for each statement execute function refuse_rewrite();
`;
