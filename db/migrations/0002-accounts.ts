export const accounts = `
create table accounts (
  user_id integer primary key references items,
  username text not null,
  email text not null,
  password_hash text,
  level text not null check (level in ('registered', 'full', 'admin')),
  roles text[] not null,
  session_epoch integer not null default 1,
  confirmed_at timestamptz,
  removed_at timestamptz,
  created_at timestamptz not null default now()
);
create unique index accounts_username on accounts (lower(username));
create unique index accounts_email on accounts (lower(email)) where removed_at is null;

create table account_tokens (
  token_hash text primary key,
  user_id integer not null references accounts on delete cascade,
  purpose text not null check (purpose in ('confirm', 'reset')),
  expires_at timestamptz not null
);

create table memberships (
  user_id integer not null references items on delete cascade,
  item_id integer not null references items on delete cascade,
  role text not null check (role in ('administrator', 'collaborator', 'viewer')),
  primary key (user_id, item_id)
);
create index on memberships (item_id);

create table access_keys (
  id text primary key,
  user_id integer not null references accounts on delete cascade,
  secret_hash text not null,
  label text not null,
  is_active boolean not null default true,
  created_at timestamptz not null default now(),
  last_used_at timestamptz
);
create index on access_keys (user_id);

create table item_keys (
  id uuid primary key default gen_random_uuid(),
  item_id integer not null references items on delete cascade,
  key_hash text not null unique,
  label text not null,
  scope text not null check (scope in ('read', 'write')),
  created_by text not null,
  is_active boolean not null default true,
  created_at timestamptz not null default now(),
  last_used_at timestamptz
);
create index on item_keys (item_id);
`;
