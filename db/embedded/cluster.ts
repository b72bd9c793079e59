import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { findBinaries } from "./binaries";
import {
  canEnter,
  findStandIn,
  handOver,
  makePassableFolder,
  REACHABLE_FOLDER,
  type StandIn,
} from "./stand-in";

export const DATABASE_USER = "accessio";

export interface Cluster {
  /** Holds the cluster, its password and its log. */
  home: string;
  /** True when `home` had to be put outside the data folder. */
  relocated: boolean;
  dataPath: string;
  logPath: string;
  password: string;
  run(program: "initdb" | "pg_ctl", args: string[]): Promise<{ stdout: string }>;
}

function makeHome(folder: string, path: string, standIn: StandIn | undefined): void {
  if (!standIn || canEnter(standIn, folder)) {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    handOver(path, standIn);
    return;
  }
  makePassableFolder(REACHABLE_FOLDER);
  const elsewhere = mkdtempSync(join(REACHABLE_FOLDER, "data-"));
  handOver(elsewhere, standIn);
  try {
    symlinkSync(elsewhere, path);
  } catch (error) {
    rmSync(elsewhere, { recursive: true });
    // Another command may have made the home first.
    if (!existsSync(path)) throw error;
  }
}

function findHome(folder: string, standIn: StandIn | undefined) {
  makePassableFolder(folder);
  const path = join(folder, "postgres");
  if (!lstatSync(path, { throwIfNoEntry: false })) makeHome(folder, path, standIn);
  const relocated = lstatSync(path).isSymbolicLink();
  const home = relocated ? readlinkSync(path) : path;
  if (!existsSync(home)) {
    throw new Error(`The database of ${folder} was kept in ${home}, which no longer exists.`);
  }
  return { home, relocated };
}

function readPassword(path: string, owner: StandIn | undefined): string {
  if (!existsSync(path)) {
    writeFileSync(path, randomBytes(24).toString("hex"), { mode: 0o600, flag: "wx" });
    handOver(path, owner);
  }
  return readFileSync(path, "utf8");
}

/** Built under another name and then renamed, so that an interrupted first start leaves no trace. */
async function initialise(cluster: Cluster, passwordPath: string): Promise<void> {
  const partial = `${cluster.dataPath}-${process.pid}`;
  try {
    await cluster.run("initdb", [
      `--pgdata=${partial}`,
      `--username=${DATABASE_USER}`,
      `--pwfile=${passwordPath}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale=C",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
    ]);
    if (!existsSync(cluster.dataPath)) renameSync(partial, cluster.dataPath);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

/** PostgreSQL opens only the files of its own major version. */
export async function checkVersion(cluster: Cluster): Promise<void> {
  const stored = readFileSync(join(cluster.dataPath, "PG_VERSION"), "utf8").trim();
  const installed = /\d+/.exec((await cluster.run("pg_ctl", ["--version"])).stdout)?.[0];
  if (stored !== installed)
    throw new Error(
      `The database in ${cluster.home} was made by PostgreSQL ${stored}, and this Accessio comes with PostgreSQL ${installed}. Run accessio backup with the Accessio that made it, then accessio restore with this one, into a new data folder.`,
    );
}

/** Finds the PostgreSQL cluster of a data folder, creating both if need be. */
export async function openCluster(folder: string): Promise<Cluster> {
  const standIn = findStandIn();
  const { home, relocated } = findHome(folder, standIn);
  // An existing cluster runs as whoever owns it.
  const { uid, gid } = statSync(home);
  const owner = standIn && { uid, gid };
  if (owner && !canEnter(owner, home)) {
    throw new Error(
      `PostgreSQL's user cannot reach ${home}. Move the data folder, or run as its owner.`,
    );
  }
  const binaries = findBinaries(owner);
  const passwordPath = join(home, "password");
  const cluster: Cluster = {
    home,
    relocated,
    dataPath: join(home, "cluster"),
    logPath: join(home, "server.log"),
    password: readPassword(passwordPath, owner),
    run: (program, args) =>
      promisify(execFile)(join(binaries, program), args, {
        ...owner,
        cwd: home,
        env: { ...process.env, LC_ALL: "C" },
      }),
  };
  if (!existsSync(cluster.dataPath)) await initialise(cluster, passwordPath);
  return cluster;
}
