// No request, however odd, is a fault of the server's.

import fc from "fast-check";
import { expect, test } from "vitest";
import { serveLoculus } from "#app/_loculus/router";
import { ownPaths } from "#core/types/paths";
import { apiClient } from "#testing/api";
import { addSamples } from "#testing/demo";
import { findDamage } from "#testing/integrity";
import { testSite } from "#testing/site";
import { SITE_READS, SITE_WRITES } from "./site-views";
import { ownViews, READ_VIEWS, WRITE_VIEWS } from "./views";

const site = await testSite();
const cast = await addSamples(site);

const { rows: items } = await site.pool.query(
  "select distinct on (type) uuid, type from items where type <> 'User' order by type, id",
);
const pick = (values) => fc.constantFrom(...values);
const people = pick([{}, cast.submitter, cast.admin, cast.admin]);
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 3), numRuns: 400 };

const text = fc.oneof(
  pick([
    "",
    "*",
    "\0",
    "'",
    '"',
    "%",
    "\\",
    "-1",
    "1e999",
    "99999999999999999999",
    "0000-01-01",
    "2020-02-30",
    "gt:x",
    "lt:1",
    "No value",
    "__proto__",
    "constructor",
    "\ud800",
    "{1,2}",
    "true",
    "a".repeat(3000),
  ]),
  pick(items.map(({ uuid }) => uuid)),
  fc.string({ unit: "binary", maxLength: 8 }),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.jsonValue({ maxDepth: 1 }),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(text, tie("value"), { maxKeys: 2 }),
  ),
}));

/** Mostly of the field's own shape, so that what is odd lies deep inside it. */
function valueFor({ kind, fields, many }) {
  const members = Object.entries(fields ?? {}).map(([name, field]) => [name, valueFor(field)]);
  const shapes = {
    object: fields
      ? fc.record(Object.fromEntries(members), { requiredKeys: [] })
      : fc.dictionary(text, text, { minKeys: 1, maxKeys: 2 }),
    file: fc.record({ href: pick(["data:text/plain;base64,YQ=="]), download: text, type: text }),
  };
  const entry = shapes[kind] ?? text;
  return fc.oneof(
    { weight: 4, arbitrary: many ? fc.array(entry, { maxLength: 2 }) : entry },
    value,
  );
}

const OPTIONS = [
  "q",
  "sort",
  "field",
  "from",
  "limit",
  "frame",
  "type",
  "version",
  "format",
  "with",
  "since",
  "before",
  "after",
  "delete_fields",
  "check_only",
];
const ARGUMENTS = [
  "user",
  "role",
  "reason",
  "comment",
  "label",
  "id",
  "records",
  "to",
  "all",
  "state",
  "revision",
  "access",
  "days",
  "token",
  "name",
  "accession",
  "status",
  "uuid",
];

function queryOf(names) {
  const entry = fc.tuple(
    pick([...names, ...OPTIONS]),
    pick(["", "", "", "!", ".from", ".title"]),
    fc.oneof(text, pick(names)),
  );
  return fc
    .array(entry, { maxLength: 2 })
    .map(
      (entries) => new URLSearchParams(entries.map(([name, end, given]) => [name + end, given])),
    );
}

const bodyOf = (names) =>
  fc.dictionary(fc.oneof({ weight: 9, arbitrary: pick([...names, ...ARGUMENTS]) }, text), value, {
    maxKeys: 3,
  });

const neverFails = (requests, callers = people) =>
  fc.assert(
    fc.asyncProperty(callers, requests, async (person, [method, path, query, body]) => {
      const reply = await apiClient(site, person).send(
        method,
        `${path}?${query}`,
        method === "GET" ? undefined : body,
      );
      expect(reply.status).toBeLessThan(500);
    }),
    { ...RUNS, endOnFailure: true },
  );

test("searches", () =>
  neverFails(
    pick(site.types.all).chain((type) =>
      fc.tuple(
        fc.constant("GET"),
        pick([`/${type.collection}/`, "/search/"]),
        queryOf([...ownPaths(type), ...Object.keys(type.facets)]),
      ),
    ),
  ));

test("items, their views and their steps", async () => {
  await neverFails(
    pick(items).chain(({ uuid, type: name }) => {
      const { fields, collection, workflow } = site.types.get(name);
      const views = (shared, way) =>
        Object.keys({ ...shared, ...ownViews(site, name)?.[way] }).map(
          (view) => `/${uuid}/@@${view}`,
        );
      const steps = workflow.transitions.map((step) => `/${uuid}/@@${step.name}`);
      const targets = fc.oneof(
        pick(views(READ_VIEWS, "read").map((path) => ["GET", path])),
        pick([...views(WRITE_VIEWS, "write"), ...steps].map((path) => ["POST", path])),
        pick([
          ["PATCH", `/${uuid}`],
          ["PUT", `/${uuid}`],
          ["POST", `/${collection}/`],
        ]),
      );
      return fc
        .tuple(targets, queryOf(["version"]), bodyOf(Object.keys(fields)))
        .map((parts) => parts.flat());
    }),
  );
  expect(await findDamage(site)).toEqual([]);
});

test("one field at a time, in a record that is otherwise sound", async () => {
  const places = items.flatMap(({ uuid, type }) =>
    Object.entries(site.types.get(type).fields).map(([name, field]) => ({ uuid, name, field })),
  );
  const nested = places.filter(({ field }) => ["object", "file"].includes(field.kind));
  const edits = fc
    .oneof(pick(places), pick(nested))
    .chain(({ uuid, name, field }) =>
      valueFor(field).map((given) => ["PATCH", `/${uuid}`, "", { [name]: given }]),
    );
  await neverFails(edits, fc.constant(cast.admin));
  expect(await findDamage(site)).toEqual([]);
});

test("the site's own views", () => {
  const views = (method, table) => Object.keys(table).map((name) => [method, `/@@${name}`]);
  const targets = pick([...views("GET", SITE_READS), ...views("POST", SITE_WRITES)]);
  return neverFails(
    fc.tuple(targets, queryOf(["user", "status"]), bodyOf([])).map((parts) => parts.flat()),
  );
});

test("the sequence protocol", () => {
  const paths = [
    "groups",
    "groups/1",
    "data-use-terms",
    "data-use-terms/x",
    ...[
      "get-sequences",
      "get-released-data",
      "approve-processed-data",
      "revoke",
      "delete-sequence-entry-versions",
      "submit-edited-data",
      "submit",
      "get-data-to-edit/x/1",
    ].map((name) => `zika/${name}`),
  ];
  const names = [
    "accessions",
    "scope",
    "groupIdsFilter",
    "statusesFilter",
    "page",
    "size",
    "accessionVersionsFilter",
    "groupName",
    "newDataUseTerms",
    "data",
  ];
  return fc.assert(
    fc.asyncProperty(
      people,
      pick(["GET", "POST", "PUT", "DELETE"]),
      pick(paths),
      queryOf(names),
      bodyOf(names),
      async (person, method, path, query, body) => {
        const options = {
          method,
          headers: { "content-type": "application/json" },
          body: method === "GET" ? undefined : JSON.stringify(body),
        };
        const reply = await serveLoculus(
          site,
          new Request(`${site.env.url}/api/loculus/${path}?${query}`, options),
          async () => person,
        );
        await reply.arrayBuffer();
        expect(reply.status).toBeLessThan(500);
      },
    ),
    { ...RUNS, endOnFailure: true },
  );
});
