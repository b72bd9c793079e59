// Small tables whose cells are easily misread: formatted and merged cells, quotes, NA and grouped numbers.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tablesIn } from "#testing/datasets";
import { formOf } from "#testing/models";
import { helpers } from "./datasets";

/** What the workbooks link to, beside the organisms that the biosamples' corpus brings. */
const LINKED = {
  "/awards/": { name: "SAMPLE-001", project: "Sample", rfa: "Sample" },
  "/labs/": { name: "sample-lab", title: "Sample Lab" },
  "/sources/": { name: "example-biobank", title: "Example Biobank" },
};

const BIOSAMPLES = {
  "zero-padded-lot-numbers.xlsx": {
    "padded one": { lot_id: "000417", product_id: "7.10" },
    "padded two": { lot_id: "000052", product_id: "7.20" },
  },
  "merged-cells.xlsx": {
    "merged one": { lot_id: "L7", date_obtained: "2020-02-03" },
    "merged two": { lot_id: "L7", date_obtained: "2020-02-03" },
  },
};

const EXPORTED = {
  "namibia-country-code.csv": { countryCode: ["NA", "NA", "BW"] },
  "backslash-quotes.csv": { locality: ["Ridge", "Slope"] },
};

const REFUSED = {
  "stray-quotes.tsv": /Row 2 opens a quotation mark/,
  "thousands-points.tsv": /“1.250” could be 1.25 or 1250/,
  "thousands-points.xlsx": /“1.250” could be 1.25 or 1250/,
};

async function checkBiosamples({ check, command, admin }, folder) {
  for (const [collection, values] of Object.entries(LINKED))
    await admin("GET", `${collection}${values.name}/`).catch(() =>
      admin("POST", collection, values),
    );
  for (const [file, samples] of Object.entries(BIOSAMPLES)) {
    await check(`${file} is stored as it is shown`, async () => {
      await command("import", join(folder, file), "--type", "Biosample");
      for (const [description, expected] of Object.entries(samples)) {
        const query = new URLSearchParams({ description, frame: "object" });
        const [stored] = (await admin("GET", `/biosamples/?${query}`))["@graph"];
        for (const [name, value] of Object.entries(expected)) assert.equal(stored[name], value);
      }
    });
  }
}

async function checkDatasets({ check, send }, folder) {
  const { json, create, load, exported, finish } = helpers(send);
  const bytesOf = (file) => readFileSync(join(folder, file));
  for (const [file, columns] of Object.entries(EXPORTED)) {
    await check(`${file} is exported as it was meant`, async () => {
      const dataset = await create(file);
      await load(dataset, bytesOf(file), file);
      const rows = tablesIn(await exported(dataset))["occurrences.csv"];
      for (const [name, values] of Object.entries(columns))
        assert.deepEqual(
          rows.map((row) => row[name]),
          values,
        );
    });
  }
  for (const [file, reason] of Object.entries(REFUSED)) {
    await check(`${file} is refused with the reason`, async () => {
      const dataset = await create(file);
      const job = await finish(`${dataset}@@import`, formOf(bytesOf(file), {}, file));
      assert.equal(job.status, "failed");
      assert.match(JSON.stringify([job.log, job.problems]), reason);
      assert.ok(!(await json(`${dataset}@@summary`)).counts.Individual);
    });
  }
}

export async function checkAwkwardTables(context) {
  await checkBiosamples(context, join(context.corpus, "awkward", "biosamples"));
  await checkDatasets(context, join(context.corpus, "awkward", "datasets"));
}
