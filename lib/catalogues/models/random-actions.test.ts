// Random actions, on the product and on a plain restatement of the rules, which must agree.
import fc from "fast-check";
import { expect, test } from "vitest";
import { apiClient } from "#testing/api";
import { act, refitted, revise, upload } from "#testing/models";
import { addCurator, addPerson } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const people = {
  ann: await addPerson(site),
  ben: await addPerson(site),
  cy: await addPerson(site),
  curator: await addCurator(site),
};
const NAMES = Object.keys(people);
const clients = Object.fromEntries(NAMES.map((name) => [name, apiClient(site, people[name])]));

const revisionBy = (uploader, readers, curated) => ({
  uploader,
  readers: new Set([uploader, ...readers]),
  curated,
});

const start = () => ({
  state: "unpublished",
  owner: "ann",
  writers: new Set(["ann"]),
  followers: new Set(["ann"]),
  revisions: [revisionBy("ann", [], false)],
});

const kept = ({ revisions }) => revisions.filter(({ deleted }) => !deleted);
const isOpen = (model) => model.state === "unpublished";
const curates = (model, who) => who === "curator" && !isOpen(model);
const readable = (model, who) =>
  kept(model).filter((one) => one.published || one.readers.has(who) || curates(model, who));
const give = (model, from, to) => {
  for (const one of readable(model, from)) one.readers.add(to);
};

/** For each action: when it is allowed, what it does, and how it is asked for. */
const RULES = {
  revise: {
    may: (model, who) => (isOpen(model) ? model.writers.has(who) : who === "curator"),
    does: (model, who) => model.revisions.push(revisionBy(who, model.followers, !isOpen(model))),
    call: (client, item) => revise(client, item, refitted(2)),
  },
  "delete-revision": {
    may(model, who) {
      const { uploader, published } = kept(model).at(-1);
      return uploader === who && !published && isOpen(model);
    },
    // Deleting the only revision would end the story early.
    skipped: (model) => kept(model).length === 1,
    does: (model) => Object.assign(kept(model).at(-1), { deleted: true }),
    call: (client, item, _, model) =>
      act(client, item, "delete-revision", {
        revision: model.revisions.indexOf(kept(model).at(-1)) + 1,
      }),
  },
  ...Object.fromEntries(
    ["all", "future", "write"].map((access) => [
      `share ${access}`,
      {
        may: (model, who, other) =>
          who === model.owner && other !== who && (access === "all" || isOpen(model)),
        does(model, who, other) {
          give(model, who, other);
          if (access !== "all") model.followers.add(other);
          if (access === "write") model.writers.add(other);
        },
        call: (client, item, user) => act(client, item, "share", { user, access }),
      },
    ]),
  ),
  ...Object.fromEntries(
    Object.entries({ future: "followers", write: "writers" }).map(([access, held]) => [
      `unshare ${access}`,
      {
        may: (model, who, other) => who === model.owner && other !== who && model[held].has(other),
        does: (model, _, other) => [model.writers, model[held]].map((set) => set.delete(other)),
        call: (client, item, user) => act(client, item, "unshare", { user, access }),
      },
    ]),
  ),
  transfer: {
    may: (model, who, other) =>
      who === model.owner &&
      other !== who &&
      isOpen(model) &&
      model.revisions.some(({ readers }) => readers.has(other)),
    does(model, who, other) {
      give(model, who, other);
      model.owner = other;
      model.writers.add(other).delete(who);
      model.followers.add(other);
    },
    call: (client, item, user) => act(client, item, "transfer", { user }),
  },
  "begin-curation": {
    may: (model, who) => who === model.owner && isOpen(model),
    does: (model) =>
      Object.assign(model, { state: "curation", writers: new Set(), followers: new Set() }),
  },
  reject: {
    may: (model, who) =>
      who === "curator" &&
      model.state === "curation" &&
      !kept(model).some(({ curated }) => curated),
    does: (model) =>
      Object.assign(model, {
        state: "unpublished",
        writers: new Set([model.owner]),
        followers: new Set([model.owner]),
      }),
  },
  publish: {
    may: (model, who) => curates(model, who) && !kept(model).at(-1).published,
    does(model) {
      model.state = "published";
      kept(model).at(-1).published = true;
    },
  },
};

async function numbersSeen(who, item) {
  const { body } = await clients[who].get(`${item["@id"]}@@revisions`);
  return body.revisions?.map(({ version }) => version) ?? [];
}

/** Half of the steps are taken by someone who may, or the stories would never get far. */
const step = fc.record({
  action: fc.constantFrom(...Object.keys(RULES), "revise"),
  anyone: fc.constantFrom(...NAMES),
  other: fc.constantFrom(...NAMES),
  fitting: fc.boolean(),
});

test("random actions keep the rules", { timeout: 120_000 }, async () => {
  const succeeded = new Set();
  const story = async (steps) => {
    const [model, item] = [start(), await upload(clients.ann)];
    for (const { action, anyone, other, fitting } of steps) {
      const { may, does, call, skipped } = RULES[action];
      if (skipped?.(model)) continue;
      const who = (fitting && NAMES.find((name) => may(model, name, other))) || anyone;
      const { status } = await (call?.(clients[who], item, people[other].user.username, model) ??
        act(clients[who], item, action, { reason: "No" }));
      expect({ action, who, status }).toEqual({
        action,
        who,
        status: may(model, who, other) ? 200 : expect.toBeOneOf([403, 409, 422]),
      });
      if (status !== 200) continue;
      does(model, who, other);
      succeeded.add(action);
      for (const name of NAMES)
        expect(await numbersSeen(name, item)).toEqual(
          readable(model, name).map((one) => model.revisions.indexOf(one) + 1),
        );
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 30 }), story), {
    seed: 5,
    numRuns: 25,
    endOnFailure: true,
  });
  expect([...succeeded].sort()).toEqual(Object.keys(RULES).sort());
});
