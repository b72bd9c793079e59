export const jobs = `
create table job_runs (
  item_id integer primary key references items on delete cascade,
  input jsonb not null,
  check_only boolean not null,
  stage text not null default '',
  done integer not null default 0,
  total integer not null default 0,
  log json not null default '[]',
  problems json not null default '[]'
);

create table job_files (
  item_id integer not null references items on delete cascade,
  position integer not null,
  name text not null,
  file_id integer not null references files,
  primary key (item_id, position)
);
create index on job_files (file_id);
`;
