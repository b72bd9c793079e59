import { expect, heading } from "../fixtures";

export class Wizard {
  /** `within` narrows it to a dialog. */
  constructor(page, within = page) {
    this.page = page;
    this.within = within;
  }

  field(label) {
    const escaped = label.replace(/[.()]/g, "\\$&");
    return this.within
      .getByLabel(new RegExp(`^${escaped}( \\(optional\\))?$`))
      .and(this.page.locator("input, textarea, select"));
  }

  async fill(answers) {
    for (const [label, value] of Object.entries(answers)) await this.field(label).fill(value);
  }

  async tick(...names) {
    for (const name of names)
      await this.page
        .getByRole("checkbox", { name })
        .or(this.page.getByRole("radio", { name }))
        .check();
  }

  /** By keyboard alone. */
  async pick(label, typed, expected) {
    await this.field(label).pressSequentially(typed);
    await expect(this.within.getByRole("listbox", { name: label })).toHaveAttribute(
      "aria-busy",
      "false",
    );
    await expect(
      this.page.getByRole("option", { selected: true }).filter({ hasText: expected }),
    ).toBeVisible();
    await this.page.keyboard.press("Enter");
    await expect(this.within.getByRole("button", { name: `Remove ${expected}` })).toBeVisible();
  }

  press(name) {
    return this.within.getByRole("button", { name, exact: true }).click();
  }

  async continueTo(title) {
    await this.press("Continue");
    await expect(heading(this.page)).toHaveText(title);
  }

  /** From the review step, and back to it. */
  async change(label, value) {
    await this.page.getByRole("link", { name: `Change ${label}`, exact: true }).click();
    await expect(this.field(label)).toBeFocused();
    await this.field(label).fill(value);
    await this.continueTo("Check your answers");
  }
}

/** Puts answers where the wizard keeps its draft, for stories that are not about typing them. */
export async function openDraft(page, type, path, changes) {
  await page.goto("/");
  const draft = { token: crypto.randomUUID(), changes, labels: {}, notes: [], savedAt: Date.now() };
  await page.evaluate(
    ([key, value]) => localStorage.setItem(key, value),
    [`accessio:draft:${type}:new@`, JSON.stringify(draft)],
  );
  await page.goto(`${path}?step=review`);
  await expect(heading(page)).toHaveText("Check your answers");
  return new Wizard(page);
}
