import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { formOf } from "#testing/models";
import { readExpected } from "./expected";

const countIn = (other, name) => Number(new RegExp(`${name}=(\\d+)`).exec(other)?.[1]);

function checkRefusal(row, { status, body }) {
  assert.equal(status, 422);
  const reasons = row.other.replace("refused_for=", "");
  if (row.format === "HTML") assert.match(body.description, /saved web page/);
  else if (/well-formed/.test(reasons))
    assert.match(body.description, /^Line \d+ is not well-formed XML/);
  else
    assert.deepEqual(
      [
        ...new Set(
          [...body.description.matchAll(/^Line \d+: .*rule (\d+)/gm)].map(([, code]) => code),
        ),
      ].sort(),
      reasons.split(","),
    );
  return "refused";
}

async function checkAccepted(row, bytes, { status, body }, get) {
  assert.equal(status, 201, body.description);
  const [model] = body["@graph"];
  const format = model.container === "COMBINE archive" ? `OMEX (${model.format})` : model.format;
  assert.deepEqual(
    [
      format,
      model.format_version,
      model.model_id ?? "",
      model.name,
      String(model.species_count ?? ""),
      String(model.reaction_count ?? ""),
    ],
    [
      row.format,
      row.level_version,
      row.model_id,
      row.model_name || row.model_id,
      row.species,
      row.reactions,
    ],
  );
  if (row.format === "CellML")
    assert.deepEqual(
      [model.component_count, model.variable_count],
      [countIn(row.other, "components"), countIn(row.other, "variables")],
    );
  const { annotations } = await (await get(`${model["@id"]}@@contents`)).json();
  // A CellML citation is no resource of a qualifier, which is what the table counts.
  const uris = annotations
    .map(({ uri }) => uri)
    .filter((uri) => model.format !== "CellML" || !uri.startsWith("pubmed:"));
  assert.equal(new Set(uris).size, Number(row.annotation_uris_distinct));
  assert.ok(
    bytes.equals(Buffer.from(await (await get(`${model["@id"]}@@download`)).arrayBuffer())),
  );
  return "accepted";
}

export async function checkModels({ check, corpus, send }) {
  const folder = join(corpus, "models");
  for (const row of readExpected(folder)) {
    await check(`model ${row.file}`, async () => {
      const bytes = readFileSync(join(folder, row.file));
      const response = await send("/models/", formOf(bytes, {}, basename(row.file)));
      const reply = { status: response.status, body: await response.json() };
      return row.recommended_verdict === "refuse"
        ? checkRefusal(row, reply)
        : checkAccepted(row, bytes, reply, send);
    });
  }
}
