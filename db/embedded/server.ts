import { existsSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { totalmem } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { LOCKS } from "../locks";
import { type Cluster, checkVersion, DATABASE_USER, openCluster } from "./cluster";

const START_TIMEOUT_MS = 60_000;

export interface EmbeddedServer {
  url: string;
  /** Where the database is kept, if that is not inside the data folder. */
  relocatedTo?: string;
  /** False when another `accessio start` serves this data folder. */
  claimFolder(): Promise<boolean>;
  /** Stops the server, unless another command is still using it. */
  leave(): Promise<void>;
}

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().once("error", reject);
    probe.listen(0, "127.0.0.1", () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}

function readIfPresent(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

function readPidFile(cluster: Cluster) {
  const path = join(cluster.dataPath, "postmaster.pid");
  const [pid, , , port] = readIfPresent(path).split("\n");
  return { path, pid: Number(pid), port: Number(port) };
}

/**
 * PostgreSQL trusts its pid file while any process has that id. After a kill in a container, that
 * can be a zombie, or a new process that was given the same id.
 */
function removeStalePidFile(cluster: Cluster): void {
  const { path, pid } = readPidFile(cluster);
  if (!pid || !existsSync("/proc/self/cmdline")) return;
  if (!readIfPresent(`/proc/${pid}/cmdline`).includes("postgres")) rmSync(path, { force: true });
}

async function tryToJoin(cluster: Cluster) {
  const { port } = readPidFile(cluster);
  if (!port) return undefined;
  const url = `postgres://${DATABASE_USER}:${cluster.password}@127.0.0.1:${port}/postgres`;
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 3000 });
  // The pools report a lost server; this connection only holds locks.
  client.on("error", () => {});
  try {
    await client.connect();
    await client.query("select pg_advisory_lock_shared($1)", [LOCKS.embeddedUser]);
    return { url, client };
  } catch {
    await client.end();
    return undefined;
  }
}

/** An eighth of the memory, within bounds. PostgreSQL takes it only as the data grows. */
function cacheMegabytes(): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.min(Math.max(Math.round(bytes / 8 / 2 ** 20), 128), 2048);
}

async function launch(cluster: Cluster): Promise<void> {
  removeStalePidFile(cluster);
  const options = [
    `-p ${await freePort()}`,
    "-c listen_addresses=127.0.0.1",
    "-c unix_socket_directories=",
    `-c shared_buffers=${cacheMegabytes()}MB`,
    "-c work_mem=16MB",
    "-c random_page_cost=1.1",
  ];
  await cluster.run("pg_ctl", [
    "start",
    "-w",
    "-D",
    cluster.dataPath,
    "-l",
    cluster.logPath,
    "-o",
    options.join(" "),
  ]);
}

/** A launch can lose to another command's, or meet a server that is still stopping: try again. */
async function joinOrLaunch(cluster: Cluster) {
  const deadline = Date.now() + START_TIMEOUT_MS;
  do {
    const session = await tryToJoin(cluster);
    if (session) return session;
    await checkVersion(cluster);
    await launch(cluster).catch(() => sleep(300));
  } while (Date.now() < deadline);
  throw new Error(`PostgreSQL did not start. Its log is ${cluster.logPath}.`);
}

/** Joins the PostgreSQL server of a data folder, starting it if it is not running. */
export async function openEmbeddedServer(folder: string): Promise<EmbeddedServer> {
  const cluster = await openCluster(folder);
  const { url, client } = await joinOrLaunch(cluster);
  const tryLock = async (lock: number): Promise<boolean> =>
    (await client.query("select pg_try_advisory_lock($1) as won", [lock])).rows[0].won;
  return {
    url,
    relocatedTo: cluster.relocated ? cluster.home : undefined,
    claimFolder: () => tryLock(LOCKS.dataFolder),
    async leave() {
      const last = await client
        .query("select pg_advisory_unlock_all()")
        .then(() => tryLock(LOCKS.embeddedUser))
        .catch(() => false);
      if (last) await cluster.run("pg_ctl", ["stop", "-w", "-m", "fast", "-D", cluster.dataPath]);
      await client.end();
    },
  };
}
