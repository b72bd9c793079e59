// What several people rely on: entries of the shared lists, and a dataset's releases.
import { apiClient } from "#testing/api";
import { addDataset, addLists, addUser } from "#testing/datasets";
import { addCurator, uniqueName } from "#testing/people";
import { expect, expectAccessible, heading, open, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { Wizard } from "./pages/wizard";

const main = (page) => page.getByRole("main");
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

test("a stranger's edit of a person in use waits for a curator, and its user hears of it", async ({
  site,
  browse,
}) => {
  const [owner, stranger] = [await addUser(site), await addUser(site)];
  const name = uniqueName("Sam");
  const person = await owner.create("/persons/", { full_name: name, abbreviation: name });
  await addDataset(owner, { authors: [person.uuid] });

  const page = await browse(stranger.person);
  await open(page, person["@id"]);
  await follow(page, "Edit");
  await expect(main(page)).toContainText("Your change goes to a curator");
  const wizard = new Wizard(page);
  await wizard.fill({ Institution: "Example Museum", "Why it should change": "It is on her page" });
  await page.reload();
  await expectAccessible(page);
  await wizard.continueTo("Check your answers");
  await wizard.press("Propose the correction");
  await expect(heading(page)).toHaveText("Correction submitted");

  const desk = await browse(await addCurator(site));
  await open(desk, `/curate?q=${name}`);
  await desk.getByRole("link", { name }).click();
  const review = new ReviewPage(desk);
  await expect(review.panel("The proposed change")).toContainText(/Example Museum.*1 dataset/);
  await expect(main(desk)).toContainText("It is on her page");
  await review.decide("Accept");
  await review.expectStatus("Accepted");
  expect((await apiClient(site).get(person["@id"])).body.institution).toBe("Example Museum");

  const own = await browse(owner.person);
  await open(own, "/my");
  await expect(main(own)).toContainText(`The person ${name} was changed.`);
  await open(page, person["@id"]);
  await page.getByRole("button", { name: "This is me" }).click();
  await expect(heading(page)).toHaveText("Correction submitted");
  await open(own, person["@id"]);
  await own.getByRole("button", { name: "This is me" }).click();
  await expect(main(own)).toContainText(owner.name);
});

test("a release that was frozen in private is opened by name, and withdrawn with a reason", async ({
  site,
  browse,
}) => {
  const owner = await addUser(site);
  const dataset = await addDataset(owner);
  await owner.create("/individuals/", (await addLists(owner)).individual(dataset));
  const [page, visitor] = [await browse(owner.person), await browse()];
  await open(page, dataset["@id"]);
  await page.getByRole("button", { name: "Freeze a release" }).click();
  await expect(main(page)).toContainText("Release 1 is frozen", { timeout: 30_000 });
  await owner.patch(dataset["@id"], { privacy: "public" });
  await open(visitor, dataset["@id"]);
  await expect(main(visitor)).toContainText("Darwin Core Archive");
  await expect(main(visitor)).not.toContainText("Release 1");

  await open(page, dataset["@id"]);
  await follow(page, "Still restricted");
  await expect(main(page)).toContainText("more restricted than its dataset");
  await expectAccessible(page);
  const step = "Open to the dataset's readers";
  await page.getByRole("button", { name: step }).click();
  await page.getByRole("dialog").getByRole("button", { name: step }).click();
  await expect(main(page)).toContainText("It was opened");
  await visitor.reload();
  await follow(visitor, "Cite it");
  await expect(visitor.getByRole("link", { name: /release-1\.zip/ })).toBeVisible();

  await new ReviewPage(page).decide("Withdraw", "It shows the nests");
  await expect(main(page)).toContainText("This release is withdrawn");
  await visitor.reload();
  await expect(main(visitor)).toContainText("It shows the nests");
  await expect(visitor.getByRole("link", { name: /release-1\.zip/ })).toHaveCount(0);
  await expectAccessible(visitor);
});
