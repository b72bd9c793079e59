export const tombstones = `
-- What the feed says of a released version that has been erased, so that a mirror still drops it.
create table tombstones (
  version_id integer primary key,
  entry jsonb not null
);
`;
