import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { scratchPath } from "#testing/folders";
import { addAdministrator } from "#testing/people";
import { expect, test } from "./fixtures";

/** Each shell block, with the JSON block that follows it, if one does. */
const EXAMPLE = /```sh\n([^`]+)```(?:\n\n```json\n([^`]+)```)?/g;

test("the examples in docs/api.md do what they say", async ({ site, baseURL }) => {
  const { authorization } = await addAdministrator(site);
  const env = { ...process.env, SITE: baseURL, KEY: atob(authorization.slice("Basic ".length)) };
  const examples = [...readFileSync("docs/api.md", "utf8").matchAll(EXAMPLE)].map(
    ([, script, reply]) => ({ script, reply }),
  );
  const definition = examples.find(({ script }) => script.startsWith("api()"));
  const rest = examples.filter((example) => example !== definition);
  const cwd = scratchPath();
  mkdirSync(cwd);
  expect(rest.length).toBeGreaterThan(8);
  for (const { script, reply } of rest) {
    const { stdout } = await promisify(execFile)("bash", ["-ec", definition.script + script], {
      env,
      cwd,
    });
    expect(stdout, script).not.toBe("");
    if (reply) expect(JSON.parse(stdout), script).toMatchObject(JSON.parse(reply));
    else expect(stdout, script).not.toContain('"status":"error"');
  }
  rmSync(cwd, { recursive: true });
});
