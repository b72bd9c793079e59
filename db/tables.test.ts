// Kysely believes `tables.ts`. So the migrated schema is written out as types, and the compiler compares.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, expect, inject, test } from "vitest";
import { createDatabase, query } from "#testing/databases";
import { scratchPath } from "#testing/folders";

const folder = scratchPath();
mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

/** As the driver gives them; see `connection.ts`. */
const READ_AS = {
  number: ["int2", "int4", "int8"],
  string: ["text", "varchar", "uuid", "inet", "date", "tsvector", "xid8"],
  boolean: ["bool"],
  Date: ["timestamptz"],
  Buffer: ["bytea"],
};

function typeOf(name) {
  if (name.startsWith("json")) return "unknown";
  if (name.startsWith("_")) return `${typeOf(name.slice(1))}[]`;
  return Object.keys(READ_AS).find((type) => READ_AS[type].includes(name)) ?? "never";
}

/** Each claim is a line that compiles only if it is true. */
function claimsOf(columns) {
  const union = (names) => [...new Set(names)].map((name) => `"${name}"`).join(" | ");
  const tables = [...new Set(columns.map(({ table }) => table))];
  const own = (table) => columns.filter((column) => column.table === table).map(({ name }) => name);
  return [
    ["the list of tables", `Same<keyof Tables, ${union(tables)}>`],
    ...tables.map((table) => [
      `the columns of ${table}`,
      `Same<keyof Tables["${table}"], ${union(own(table))}>`,
    ]),
    ...columns.flatMap(({ table, name, type, nullable, filled }) => {
      const [read, written] = ["Selectable", "Insertable"].map(
        (view) => `${view}<Tables["${table}"]>["${name}"]`,
      );
      // JSON has a null of its own.
      const nullity =
        type.startsWith("json") && nullable
          ? []
          : [[`whether ${table}.${name} can be null`, `Same<Within<null, ${read}>, ${nullable}>`]];
      return [
        [`the type of ${table}.${name}`, `Within<NonNullable<${read}>, ${typeOf(type)}>`],
        ...nullity,
        [
          `the default of ${table}.${name}`,
          filled || nullable ? "true" : `Same<Within<undefined, ${written}>, false>`,
        ],
      ];
    }),
  ];
}

const PREAMBLE = `import type { Insertable, Selectable } from "kysely"; import type { Tables } from "tables"; type Within<A, B> = [A] extends [B] ? true : false; type Same<A, B> = [A, B] extends [B, A] ? true : false;`;

async function disagreements(url) {
  const claims = claimsOf(
    await query(
      url,
      `select table_name as table, column_name as name, udt_name as type, is_nullable = 'YES' as nullable, column_default is not null as filled
       from information_schema.columns where table_schema = 'public' and table_name not like 'kysely%'`,
    ),
  );
  const lines = claims.map(([, claim], index) => `export const claim${index}: ${claim} = true;`);
  writeFileSync(join(folder, "claims.ts"), [PREAMBLE, ...lines].join("\n"));
  const paths = {
    tables: [resolve("db/tables.ts")],
    kysely: [resolve("node_modules/kysely/dist/esm/index.d.ts")],
  };
  const compilerOptions = { paths, typeRoots: [resolve("node_modules/@types")], plugins: [] };
  const project = { extends: resolve("tsconfig.json"), compilerOptions, include: ["claims.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
  const printed = await new Promise((done) =>
    execFile(
      process.execPath,
      ["node_modules/typescript/bin/tsc", "-p", folder, "--pretty", "false"],
      (error, out, err) => done(error ? out || err : ""),
    ),
  );
  const faults = printed.split("\n").filter((line) => /^\S/.test(line));
  return [
    ...new Set(faults.map((line) => claims[/claims\.ts\((\d+),/.exec(line)?.[1] - 2]?.[0] ?? line)),
  ];
}

const migrated = () => createDatabase(inject("serverUrl"), { template: "migrated" });

test("the declared tables are those that the migrations make", async () => {
  expect(await disagreements(await migrated())).toEqual([]);
});

test("each kind of difference is found", async () => {
  const url = await migrated();
  await query(
    url,
    `drop table origins; alter table files rename size to bytes;
     alter table mails alter subject drop not null, alter secret type text, alter created_at drop default`,
  );
  expect(await disagreements(url)).toEqual(
    expect.arrayContaining([
      "the list of tables",
      "the columns of files",
      "whether mails.subject can be null",
      "the type of mails.secret",
      "the default of mails.created_at",
    ]),
  );
});
