export const subjects = `
-- The target of one of the version's links: the item that it is about.
alter table versions add subject_id integer;

update versions v set subject_id = l.target_id from links l
where l.version_id = v.id and (v.type, l.field) in (('Voucher', 'individual'), ('Measurement', 'subject'), ('Media', 'subject'));

-- A dataset's release keeps the readers that it has.
insert into grants (item_id, version, permission, holder)
select v.item_id, 0, 'read', g.holder from versions v
join grants g on g.item_id = v.scope_id and g.permission = 'read' and g.holder not like 'link:%'
where v.type = 'DatasetRelease'
on conflict do nothing;

-- A voucher that a stranger made of someone's individual gives its biocollection no hold on that.
insert into grants (item_id, version, permission, holder)
select v.item_id, 0, 'unbidden', 'anyone' from versions v
join versions individual on individual.item_id = v.subject_id
join links collection on collection.version_id = v.id and collection.field = 'biocollection'
where v.type = 'Voucher' and v.scope_id <> individual.scope_id and v.owner_id <> individual.owner_id
  and not exists (select from accounts where user_id = v.owner_id and level = 'admin')
  and not exists (
    select from memberships m where m.user_id = v.owner_id and m.role <> 'viewer' and (
      m.item_id = individual.scope_id or exists (
        select from grants where item_id = individual.scope_id and permission = 'edit' and holder = m.role || ':' || m.item_id)))
  and not exists (
    select from links named join links asked on asked.version_id = named.version_id and asked.target_id = collection.target_id
    join contents request on request.version_id = named.version_id and request.properties ->> 'kind' = 'register'
    where named.target_id = individual.item_id and named.field = 'records');

create temporary table freed on commit drop as
select distinct v.subject_id as item_id from versions v join grants g on g.item_id = v.item_id and g.permission = 'unbidden';

delete from grants g using freed
where g.item_id = freed.item_id and g.permission in ('staff-read', 'staff-edit', 'staff-remove') and not exists (
  select from links named join versions v on v.id = named.version_id and not v.deleted
  join links collection on collection.version_id = v.id and collection.field = 'biocollection'
  where named.target_id = g.item_id and collection.target_id::text = split_part(g.holder, ':', 2) and (
    named.field = 'individual' and not exists (select from grants where item_id = v.item_id and permission = 'unbidden')
    or named.field = 'records' and v.status = 'open' and g.permission = 'staff-read'));

delete from grants g using freed
where g.item_id = freed.item_id and g.permission = 'held'
  and not exists (select from grants where item_id = g.item_id and permission = 'staff-edit');
`;
