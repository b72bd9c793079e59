import { randomUUID } from "node:crypto";
import pg from "pg";

export async function query(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Returns its address. */
export async function createDatabase(
  serverUrl,
  { name = `test_${randomUUID().replaceAll("-", "")}`, template = "template1" } = {},
) {
  await query(serverUrl, `create database ${name} template ${template}`);
  return new URL(`/${name}`, serverUrl).href;
}

export async function countRows(site, table) {
  return (await site.pool.query(`select count(*) from ${table}`)).rows[0].count;
}
