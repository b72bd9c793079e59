export const turns = `
-- Set once a job has proved too large to run among the small ones.
alter table job_runs add large boolean not null default false;

-- A unique index makes whoever adds a value wait for a long write that has added it too. So each
-- keeps its own row, and readers take both to mean the same.
alter table facet_values drop constraint facet_values_field_value_key;
create index on facet_values (field, value);
alter table sequence_letters drop constraint sequence_letters_pkey;
create index on sequence_letters (hash);
`;
