import { getSignedIn, parametersOf, type SearchParams } from "#app/_server/pages";
import { latestRestriction, today } from "#catalogues/sequences/entries/terms";
import { listOwnGroups } from "#catalogues/sequences/members/groups";
import { toOrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { sequencesOf } from "#catalogues/sequences/organisms/organisms";
import { SequenceWizard } from "./wizard";

export async function SubmitPage({
  searchParams,
  revising,
}: {
  searchParams: SearchParams;
  revising: boolean;
}) {
  const { site, caller, user } = await getSignedIn();
  const organisms = sequencesOf(site).organisms.map(toOrganismForm);
  const asked = (await parametersOf(searchParams)).get("organism");
  const groups = await listOwnGroups(site, caller);
  const setup = {
    user: user.uuid,
    revising,
    organisms,
    asked: organisms.find(({ key }) => key === asked || organisms.length === 1)?.key,
    groups: groups.map(({ item_id, title }) => ({ id: String(item_id), name: title })),
    restriction: { min: today(), max: latestRestriction() },
  };
  return <SequenceWizard setup={setup} />;
}
