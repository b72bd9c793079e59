import { apiClient, withKey } from "./api";
import { addAdministrator, addCurator, addPerson } from "./people";
import { serviceAnswers } from "./services";

/** The people around a service, their API clients, and ways to bring a service to a state. */
export async function serviceReview(site) {
  const people = {
    owner: await addPerson(site),
    stranger: await addPerson(site),
    curator: await addCurator(site),
    admin: await addAdministrator(site),
  };
  const [visitor, owner, stranger, curator, admin] = [{}, ...Object.values(people)].map((person) =>
    apiClient(site, person),
  );

  async function submitted(changes) {
    const answers = await serviceAnswers(site, changes);
    const { item, body } = await owner.post("/services/", answers);
    return {
      answers,
      item,
      path: item["@id"],
      key: body.api_key,
      holder: apiClient(site, withKey(body.api_key)),
    };
  }

  async function approved(changes) {
    const service = await submitted(changes);
    await curator.post(`${service.path}@@approve`);
    return service;
  }

  const changeLog = async (path) => (await curator.get(`${path}@@change-log`)).body.change_log;

  return { people, visitor, owner, stranger, curator, admin, submitted, approved, changeLog };
}
