import { expect, expectAccessible } from "./fixtures";
import { test } from "./operator";
import { PICTURES } from "./pictures";
import { followTutorial } from "./tutorial";

test("docs/tutorial.md leads from an empty site to a released record in a script", async ({
  operator,
  browse,
}) => {
  const pictures = [];
  const printed = await followTutorial({
    start: operator.start,
    folder: operator.folder,
    browse,
    async onPicture(page, name) {
      pictures.push(name);
      await expectAccessible(page);
    },
  });
  expect(printed).toContain("approved");
  expect(pictures).toEqual(Object.keys(PICTURES).filter((name) => !PICTURES[name].stop));
});
