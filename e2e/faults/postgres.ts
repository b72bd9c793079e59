// A PostgreSQL that Accessio does not manage, and that the run can crash.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findBinaries } from "#db/embedded/binaries";
import { freePort } from "#db/embedded/server";
import { findStandIn, handOver } from "#db/embedded/stand-in";

/** `programs` is a folder with initdb and pg_ctl. Default: those of the embedded package. */
export async function startPostgres(folder, programs) {
  const owner = findStandIn();
  const [bin, port, password] = [programs ?? findBinaries(owner), await freePort(), randomUUID()];
  const run = (program, ...args) =>
    execFileSync(join(bin, program), args, { ...owner, cwd: folder, stdio: "ignore" });
  const control = (...args) => run("pg_ctl", "-w", "-D", "cluster", "-l", "log", ...args);
  const start = () =>
    control("start", "-o", `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`);
  mkdirSync(folder, { recursive: true });
  handOver(folder, owner);
  writeFileSync(join(folder, "password"), password);
  run(
    "initdb",
    "-D",
    "cluster",
    "-U",
    "accessio",
    "--pwfile=password",
    "-A",
    "scram-sha-256",
    "-E",
    "UTF8",
    "--locale=C",
  );
  start();
  return {
    url: `postgres://accessio:${password}@127.0.0.1:${port}/postgres`,
    start,
    /** `immediate` is a crash: the next start recovers from the log. */
    stop: (mode) => control("stop", "-m", mode),
  };
}
