import { expect, inject, test } from "vitest";
import { createDatabase } from "#testing/databases";
import { connect } from "./connection";
import { migrate } from "./migrate";

test("two processes starting together migrate once", async () => {
  const url = await createDatabase(inject("serverUrl"));
  const connections = [1, 2].map(() => connect(url, { statementSeconds: 0, onError: () => {} }));
  const ran = await Promise.all(connections.map(migrate));
  await Promise.all(connections.map(({ pool }) => pool.end()));
  expect(ran.map((names) => names[0]).sort()).toEqual(["0001-items", undefined]);
});
