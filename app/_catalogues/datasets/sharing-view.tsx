import { forbidden } from "next/navigation";
import { getContext } from "#app/_server/pages";
import { referenceTo, urls } from "#base/urls";
import type { PRIVACIES } from "#catalogues/datasets/shapes/containers";
import { DATASET, WORKSPACE } from "#catalogues/datasets/shapes/names";
import { Panel } from "#components/headings";
import { Link } from "#components/link";
import { Members } from "#components/review/members";
import { mayEdit } from "#core/access/policy";
import type { Version } from "#core/types/version";
import { maySeeMembers } from "#features/accounts/memberships";

const READERS: typeof PRIVACIES = {
  authorized: "Only its members can read the records.",
  project:
    "Its members, and those of its project, can read the records. The project's administrators and collaborators have the same rights here as there.",
  registered: "Anyone with an account can read the records.",
  public: "Anyone can read and download the records.",
};

export async function DatasetSharing({ version }: { version: Version }) {
  const { site, caller } = await getContext();
  if (!maySeeMembers(site, caller, version)) forbidden();
  const { privacy } = site.types.narrow(version, DATASET).properties;
  const listed = version.status !== WORKSPACE;
  return (
    <>
      <Panel title="Privacy">
        <p>
          {privacy && READERS[privacy]}{" "}
          {listed
            ? "Anyone can see its title and description."
            : "A workspace is always private and unlisted."}
        </p>
        {listed && mayEdit(site.types.get(version.type), caller, version) && (
          <Link
            href={`${urls.edit(referenceTo(version))}?step=access&change=privacy`}
            className="button"
          >
            Change who can read
          </Link>
        )}
      </Panel>
      <Members site={site} caller={caller} version={version} />
    </>
  );
}
