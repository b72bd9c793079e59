export const operations = `
-- Who someone is at an OpenID Connect provider.
create table identities (
  issuer text not null,
  subject text not null,
  user_id integer not null references accounts on delete cascade,
  primary key (issuer, subject)
);
create index on identities (user_id);

create table key_recoveries (
  token_hash text primary key,
  item_id integer not null references items on delete cascade,
  address text not null,
  expires_at timestamptz not null
);
`;
