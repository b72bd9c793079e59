export const refusedMail = `
alter table mails add column refused_at timestamptz;
create index mails_refused on mails (refused_at) where refused_at is not null;
`;
