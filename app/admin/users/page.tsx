import { getAdministrator, offsetIn, parametersOf, type SearchParams } from "#app/_server/pages";
import { urls } from "#base/urls";
import { ActionForm, AskedWhenNeeded } from "#components/form/action-form";
import { Empty, PageHeading } from "#components/headings";
import { Link } from "#components/link";
import { Pager } from "#components/pager";
import { SearchBox } from "#components/search-box";
import { LEVELS, ROLES } from "#core/access/caller";
import { listUsers, USERS_PAGE } from "#features/accounts/administration";
import { grantAccountAction, removeAccountAction, setPrivilegesAction } from "./actions";

export const metadata = { title: "Users" };

type Person = Awaited<ReturnType<typeof listUsers>>["rows"][number];

function Successor() {
  return <AskedWhenNeeded name="successor" label="Username of the new administrator" />;
}

function Privileges({ person: { uuid, name, level, roles } }: { person: Person }) {
  return (
    <div className="flex flex-wrap items-end justify-between gap-3">
      <ActionForm
        action={setPrivilegesAction}
        submit="Save"
        submitDetail={`the rights of ${name}`}
        compact
        keepValues
        hidden={{ uuid }}
      >
        <select
          name="level"
          aria-label={`Level of ${name}`}
          defaultValue={level ?? undefined}
          className="input min-h-8 w-auto py-1 text-sm"
        >
          {Object.entries(LEVELS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        {Object.entries(ROLES).map(([role, label]) => (
          <label key={role} className="flex cursor-pointer items-center gap-2 text-sm">
            <input
              type="checkbox"
              name="role"
              value={role}
              defaultChecked={roles?.includes(role)}
              className="tick"
            />
            {label}
          </label>
        ))}
        <Successor />
      </ActionForm>
      <ActionForm
        action={removeAccountAction}
        submit="Remove"
        submitDetail={`the account of ${name}`}
        compact
        hidden={{ uuid }}
        confirm={`Remove the account of ${name}? Their records and their name in the history stay.`}
      >
        <Successor />
      </ActionForm>
    </div>
  );
}

function Grant({ person: { uuid, name, email } }: { person: Person }) {
  return (
    <ActionForm
      action={grantAccountAction}
      submit="Give an account"
      submitDetail={`to ${name}`}
      compact
      hidden={{ uuid }}
    >
      <p className="text-sm text-muted">Named on records, but cannot sign in.</p>
      <input
        name="username"
        aria-label={`Username for ${name}`}
        defaultValue={email?.split("@")[0]}
        className="input min-h-8 w-44 py-1 text-sm"
      />
    </ActionForm>
  );
}

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getAdministrator();
  const parameters = await parametersOf(searchParams);
  const from = offsetIn(parameters);
  const { rows, total } = await listUsers(site, caller, parameters.get("q") ?? "", from);
  return (
    <div className="space-y-4">
      <PageHeading
        title="Users"
        intro="Curators review submissions. Administrators can do everything, including this."
      />
      <SearchBox
        label="Search by name, username or address"
        action="/admin/users"
        parameters={parameters}
      />
      {rows.length === 0 ? (
        <Empty title="Nobody matches" />
      ) : (
        <ul aria-label="Users" className="card divide-y divide-line">
          {rows.map((person) => (
            <li key={person.uuid} className="space-y-3 p-4 sm:px-5">
              <p>
                <span className="font-semibold max-sm:block sm:mr-2">{person.name}</span>{" "}
                <span className="text-sm text-muted">
                  {[
                    person.username,
                    person.email,
                    person.username && !person.confirmed_at && "address not confirmed",
                  ]
                    .filter(Boolean)
                    .join(" · ")}
                </span>
                <Link
                  href={urls.edit(person.uuid)}
                  className="link ml-3 inline-block min-h-6 text-sm"
                >
                  Edit<span className="sr-only"> {person.name}</span>
                </Link>
              </p>
              {person.username ? <Privileges person={person} /> : <Grant person={person} />}
            </li>
          ))}
        </ul>
      )}
      <Pager
        path="/admin/users"
        parameters={parameters}
        from={from}
        size={USERS_PAGE}
        total={total}
      />
    </div>
  );
}
