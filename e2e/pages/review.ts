import { expect, heading, open } from "../fixtures";

export class ReviewPage {
  constructor(page) {
    this.page = page;
  }

  static async fromQueue(page, title) {
    await open(page, `/curate?q=${title}`);
    await page.getByRole("link", { name: title }).click();
    await expect(heading(page)).toHaveText(title);
    return new ReviewPage(page);
  }

  panel(title) {
    return this.page
      .locator("section")
      .filter({ has: this.page.getByRole("heading", { name: title }) });
  }

  async decide(action, reason) {
    await this.page.getByRole("button", { name: action, exact: true }).click();
    if (reason === undefined) return;
    await this.page.getByLabel("Reason").fill(reason);
    await this.page.getByRole("dialog").getByRole("button", { name: action }).click();
  }

  expectStatus(label) {
    return expect(
      this.page.getByRole("main").locator("header").getByText(label, { exact: true }),
    ).toBeVisible();
  }

  async comment(text) {
    await this.page.getByLabel("Write a comment").fill(text);
    await this.page.getByRole("button", { name: "Send" }).click();
    await expect(this.panel("Comments").getByRole("listitem").last()).toContainText(text);
  }
}
