export const datasets = `
-- One row for each write that touches a dataset's records. It is only ever added to, so that a
-- long import holds nobody else up.
create table dataset_edits (
  dataset_id integer not null references items on delete cascade,
  at timestamptz not null default statement_timestamp()
);
create index on dataset_edits (dataset_id, at);

-- The file that a job made, as opposed to those it was given.
alter table job_files add result_type text;
`;
