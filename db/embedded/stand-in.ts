// PostgreSQL refuses to run as root, so root runs it as another user: the stand-in.
import { spawnSync } from "node:child_process";
import { chownSync, mkdirSync } from "node:fs";

export interface StandIn {
  uid: number;
  gid: number;
}

/** Holds what the stand-in cannot reach where it is, as under /root or a private folder. */
export const REACHABLE_FOLDER = "/var/lib/accessio";

export function findStandIn(): StandIn | undefined {
  if (process.getuid?.() !== 0) return undefined;
  for (const name of ["postgres", "nobody"]) {
    const id = (flag: string) => spawnSync("id", [flag, name], { encoding: "utf8" });
    const user = id("-u");
    if (user.status === 0) return { uid: Number(user.stdout), gid: Number(id("-g").stdout) };
  }
  throw new Error("PostgreSQL cannot run as root, and there is no postgres or nobody user.");
}

export function canEnter(standIn: StandIn, path: string): boolean {
  return spawnSync("test", ["-x", path], { ...standIn, cwd: "/" }).status === 0;
}

/** Makes a folder that others may pass through but not list, whatever the umask. */
export function makePassableFolder(path: string): void {
  const umask = process.umask(0o066);
  try {
    mkdirSync(path, { recursive: true });
  } finally {
    process.umask(umask);
  }
}

export function handOver(path: string, standIn: StandIn | undefined): void {
  if (standIn) chownSync(path, standIn.uid, standIn.gid);
}
