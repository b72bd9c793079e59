// An invented lab, for tests of the biosamples catalogue and of the API.
import { loadUser } from "#features/accounts/accounts";
import { apiClient } from "./api";
import { addAdministrator, addPerson, uniqueName } from "./people";

/** A lab with one award, one member, a source, and two organisms under names of their own. */
export async function addLab(site, stem = uniqueName("")) {
  const adminPerson = await addAdministrator(site);
  const admin = apiClient(site, adminPerson);
  const names = {
    lab: `lab-${stem}`,
    award: `award-${stem}`,
    source: `source-${stem}`,
    human: `human-${stem}`,
    mouse: `mouse-${stem}`,
  };
  await admin.create("/awards/", { name: names.award, project: `Project ${stem}`, rfa: "Call" });
  await admin.create("/labs/", { name: names.lab, title: `Lab ${stem}`, awards: [names.award] });
  await admin.create("/sources/", { name: names.source, title: `Source ${stem}` });
  await admin.create("/organisms/", {
    name: names.human,
    taxon_id: "9606",
    scientific_name: "Homo sapiens",
  });
  await admin.create("/organisms/", {
    name: names.mouse,
    taxon_id: "10090",
    scientific_name: "Mus musculus",
  });
  const person = await addPerson(site, "member");
  await admin.patch(`/${person.user.uuid}`, { lab: names.lab, submits_for: [names.lab] });
  person.user = await loadUser(site, person.user.id);
  const sample = (changes = {}) => ({
    biosample_type: "tissue",
    biosample_term_id: "UBERON:0002107",
    organism: names.human,
    source: names.source,
    lab: names.lab,
    award: names.award,
    ...changes,
  });
  return { ...names, admin, adminPerson, person, member: apiClient(site, person), sample };
}

export const textFile = (content, download = "protocol.txt") => ({
  download,
  type: "text/plain",
  href: `data:text/plain;base64,${btoa(content)}`,
});
