import { expect, heading } from "../fixtures";
import { Wizard } from "./wizard";

const MOST_TABS = 150;

/** A wizard worked without a mouse: every control is reached with Tab, and used with keys. */
export class KeyboardWizard extends Wizard {
  constructor(page) {
    super(page);
    // Playwright starts to catch file choosers some time after the first listener is added, so a
    // listener added along with the key press can miss one.
    page.on("filechooser", () => {});
  }

  async reach(control) {
    await expect(control).toBeAttached();
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await this.page.keyboard.press("Tab");
    }
    throw new Error(`Tab never reaches ${control}`);
  }

  async fill(answers) {
    for (const [label, value] of Object.entries(answers)) {
      await this.reach(this.field(label));
      await this.page.keyboard.press("ControlOrMeta+A");
      await this.page.keyboard.type(value);
    }
  }

  /** Typing chooses in a closed list, as it does for a person. */
  async select(label, start) {
    await this.reach(this.field(label));
    await this.page.keyboard.type(start);
    await expect(this.field(label).locator("option:checked")).toContainText(start);
  }

  async tick(...names) {
    for (const name of names) {
      const box = this.page
        .getByRole("checkbox", { name })
        .or(this.page.getByRole("radio", { name }));
      if ((await box.getAttribute("type")) === "radio") await this.arrowTo(box);
      else await this.reach(box);
      await this.page.keyboard.press("Space");
      await expect(box).toBeChecked();
    }
  }

  /** Tab stops once in a group of radio buttons; arrows move within it. */
  async arrowTo(radio) {
    const group = this.page.locator(`input[name="${await radio.getAttribute("name")}"]`);
    const checked = group.and(this.page.locator(":checked"));
    await this.reach((await checked.count()) ? checked : group.first());
    for (let left = await group.count(); left > 0; left--) {
      if (await radio.evaluate((element) => element === document.activeElement)) return;
      await this.page.keyboard.press("ArrowDown");
    }
  }

  async pick(label, typed, expected) {
    await this.reach(this.field(label));
    await super.pick(label, typed, expected);
  }

  async choose(label, name, content) {
    await this.reach(this.field(label));
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.page.keyboard.press("Space"),
    ]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
    await expect(this.page.getByRole("main")).toContainText(name);
  }

  async press(name) {
    await this.reach(this.within.getByRole("button", { name, exact: true }));
    await this.page.keyboard.press("Enter");
  }

  async follow(name) {
    await this.reach(this.page.getByRole("link", { name }));
    const before = this.page.url();
    await this.page.keyboard.press("Enter");
    await expect(this.page).not.toHaveURL(before);
  }

  /** A new step takes the focus, so that it is announced and Tab starts from its top. */
  async continueTo(...titles) {
    for (const title of titles) {
      await super.continueTo(title);
      await expect(heading(this.page)).toBeFocused();
    }
  }
}
