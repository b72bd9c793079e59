// A mixed write load that remembers what was acknowledged, and later looks for each.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { textFile } from "#testing/biosamples";
import { formOf } from "#testing/models";
import { serviceAnswers } from "#testing/services";

export const IMPORTED_ROWS = 1500;

export class Workload {
  acknowledged = 0;
  unanswered = 0;
  /** Each resolves if its write is still there. */
  proofs = [];
  surprises = [];
  serial = 0;

  constructor(site, lab, urls) {
    Object.assign(this, { site, lab, urls });
  }

  /** Nothing if the site is down, in which case the write may or may not have happened. */
  async send(method, path, body) {
    const json = body && !(body instanceof FormData);
    const reply = await fetch(this.urls[this.serial++ % this.urls.length] + path, {
      method,
      body: json ? JSON.stringify(body) : body,
      headers: {
        authorization: this.lab.adminPerson.authorization,
        ...(json && { "content-type": "application/json" }),
      },
    })
      .then(async (response) => ({ status: response.status, text: await response.text() }))
      .catch(() => ({ status: 503 }));
    if (reply.status < 300) {
      this.acknowledged++;
      return JSON.parse(reply.text)["@graph"][0];
    }
    if (reply.status !== 503)
      this.surprises.push(`${method} ${path}: ${reply.status} ${reply.text}`);
    this.unanswered++;
    await sleep(100);
  }

  read = async (path) => (await this.lab.admin.get(path)).body;

  async sample() {
    const item = await this.send("POST", "/biosamples/", this.lab.sample());
    if (!item) return;
    const path = item["@id"];
    const edited = await this.send("PATCH", path, { description: "Edited" });
    const released = await this.send("POST", `${path}@@release`, {});
    this.proofs.push(async () => {
      const { uuid, description, status } = await this.read(path);
      assert.equal(uuid, item.uuid);
      if (edited) assert.equal(description, "Edited");
      if (released) assert.equal(status, "released");
    });
  }

  async document() {
    const content = `Protocol ${this.serial} `.repeat(5000);
    const { lab, award } = this.lab;
    const body = { lab, award, document_type: "general protocol", attachment: textFile(content) };
    const item = await this.send("POST", "/documents/", body);
    if (item)
      this.proofs.push(async () =>
        assert.equal((await this.lab.admin.get(`${item["@id"]}@@download`)).text, content),
      );
  }

  async service(mail) {
    const name = `Service ${this.serial}`;
    this.answers ??= await serviceAnswers(this.site);
    const body = { ...this.answers, service_name: name, biotools_url: "https://bio.tools/sample" };
    const item = await this.send("POST", "/services/", body);
    if (item)
      this.proofs.push(async () => {
        assert.equal((await this.read(item["@id"])).service_name, name);
        assert.ok(
          mail.messages.some(({ text }) => text.includes(item.accession)),
          `No mail of ${name}`,
        );
      });
  }

  /** Gives the job, if it was accepted. */
  async import() {
    const lot_id = `lot-${this.serial}`;
    const rows = Array(IMPORTED_ROWS).fill(JSON.stringify(this.lab.sample({ lot_id })));
    const job = await this.send(
      "POST",
      "/biosamples/@@import",
      formOf(rows.join("\n"), {}, "rows.ndjson"),
    );
    this.proofs.push(async () => {
      const { total } = await this.read(`/biosamples/?lot_id=${lot_id}&limit=0`);
      if (job) assert.equal((await this.read(job["@id"])).status, "success");
      assert.ok(total === IMPORTED_ROWS || (!job && total === 0), `${lot_id} has ${total} rows`);
    });
    return job;
  }

  /** Returns the function that stops it. */
  start(mail) {
    let running = true;
    const repeat = async (work, pause) => {
      while (running) await work().then(() => sleep(pause));
    };
    const clients = [
      repeat(() => this.sample(), 20),
      repeat(() => this.sample(), 20),
      repeat(() => this.document(), 200),
      repeat(() => this.service(mail), 1500),
      repeat(() => this.import(), 5000),
    ];
    return () => {
      running = false;
      return Promise.all(clients);
    };
  }
}
