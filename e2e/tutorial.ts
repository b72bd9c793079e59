// Does what docs/tutorial.md says, reading every name, value and script from the page.

import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, open } from "./fixtures";
import { Wizard } from "./pages/wizard";

const ADDRESS = "http://127.0.0.1:3000";

/** The phrases that the tutorial is written in, each with the reader's method that acts on it. */
const PHRASES = {
  start: /```sh\nnpm start\n```/,
  save: /Save this as `(.+)`:\n\n```js\n([\s\S]+?)```/,
  run: /```sh\n([^`]+)```/,
  expectPrinted: /```text\n([^`]+)```/,
  openLink: /Open the link that it printed/,
  openPrivateWindow: /open a private window at <(.+)>/,
  goBackTo: /Go back to \w+ (first|private) window/,
  reload: /Reload the page/,
  fill: /^\| (.+?) +\| `(.+)` +\|$/,
  choose: /(?:[Cc]hoose|then) \*\*(.+?)\*\*/,
  tick: /tick \*\*(.+?)\*\*/,
  pick: /pick \*\*(.+?)\*\*/,
  expectShown: /“(.+?)”/,
  picture: /!\[.+\]\(pictures\/(.+)\.png\)/,
  notUnderstood: /(\*\*.+?\*\*|```\w+)/,
};

/** The page's steps in order. Where phrases overlap, the earlier one counts. */
function stepsIn(text) {
  const found = Object.entries(PHRASES)
    .flatMap(([name, phrase]) =>
      [...text.matchAll(new RegExp(phrase, "gm"))].map((match) => ({ name, match })),
    )
    .sort((one, other) => one.match.index - other.match.index);
  const steps = [];
  let end = 0;
  for (const { name, match } of found) {
    if (match.index < end) continue;
    steps.push({ name, words: match[0], values: match.slice(1) });
    end = match.index + match[0].length;
  }
  return steps;
}

class Reader {
  windows = {};

  constructor(desk) {
    this.desk = desk;
  }

  /** The site is on a free port, not on 3000. */
  here(text) {
    return text.replaceAll(ADDRESS, this.server.url);
  }

  async start() {
    this.server = await this.desk.start();
    this.printed = this.server.output.stdout;
  }

  save(name, script) {
    writeFileSync(join(this.desk.folder, name), this.here(script));
  }

  async run(command) {
    const options = { cwd: this.desk.folder, env: { ...process.env, NODE_OPTIONS: "" } };
    this.printed = (await promisify(execFile)("bash", ["-ec", command], options)).stdout;
  }

  /** An ellipsis stands for the rest of a word that differs from site to site. */
  expectPrinted(text) {
    const escaped = this.here(text).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    expect(this.printed).toMatch(new RegExp(escaped.replaceAll("…", "\\S+")));
  }

  async openWindow(name, address) {
    this.windows[name] = await this.desk.browse();
    this.goBackTo(name);
    await open(this.page, address);
  }

  openLink() {
    return this.openWindow("first", /http\S+token=\S+/.exec(this.server.output.stdout)[0]);
  }

  openPrivateWindow(address) {
    return this.openWindow("private", this.here(address));
  }

  goBackTo(name) {
    this.page = this.windows[name];
  }

  reload() {
    return open(this.page, this.page.url());
  }

  fill(label, value) {
    return new Wizard(this.page).fill({ [label]: value });
  }

  async choose(name) {
    const named = (role) => this.page.getByRole(role, { name, exact: true });
    const control = named("button").or(named("link")).first();
    const href = await control.getAttribute("href");
    await control.click();
    if (href) await this.page.waitForURL(new URL(href, this.page.url()).href);
  }

  tick(name) {
    return new Wizard(this.page).tick(name);
  }

  pick(name) {
    return this.page.getByRole("option").filter({ hasText: name }).click();
  }

  /** Not in the form's list of steps, which shows each title long before its step. */
  expectShown(text) {
    const main = this.page.getByRole("main");
    const shown = main.getByText(text).and(main.locator(":not(nav *)"));
    return shown.filter({ visible: true }).first().waitFor();
  }

  picture(name) {
    return this.desk.onPicture(this.page, name);
  }

  notUnderstood() {
    throw new Error("No phrase in e2e/tutorial.ts acts on this.");
  }
}

/**
 * `start` starts an empty site, `browse` opens a window with no cookies, files are saved in
 * `folder`, and `onPicture` gets the window and the name wherever the tutorial shows a picture.
 * Resolves with the last thing that was printed.
 */
export async function followTutorial({ start, browse, folder, onPicture }) {
  const reader = new Reader({ start, browse, folder, onPicture });
  for (const { name, words, values } of stepsIn(readFileSync("docs/tutorial.md", "utf8"))) {
    try {
      await reader[name](...values);
    } catch (cause) {
      throw new Error(`The tutorial fails at: ${words}\n${cause.message}`, { cause });
    }
  }
  return reader.printed;
}
