export const grants = `
-- Version 0 stands for the whole item.
create table grants (
  item_id integer not null references items on delete cascade,
  version integer not null,
  permission text not null,
  holder text not null,
  primary key (item_id, version, permission, holder)
);
create index on grants (holder, permission);

-- Deleted by itself, and so still deleted when its item is restored.
alter table versions add retracted boolean not null default false;

alter table item_keys
  add expires_at timestamptz,
  drop constraint item_keys_scope_check,
  add check (scope in ('read', 'write', 'review'));

-- What was found in a file when it was checked, so that it is read only once.
create table file_readings (
  file_id integer not null references files on delete cascade,
  kind text not null,
  reading json not null,
  primary key (file_id, kind)
);
`;
