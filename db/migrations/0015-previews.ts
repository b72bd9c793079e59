export const previews = `
-- What a job would store, for its owner to see before going ahead.
alter table job_runs add preview json;
`;
