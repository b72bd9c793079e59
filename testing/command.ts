// Runs the real `accessio` command, offline.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { configure, siteSettings } from "#catalogues/index";
import { createSite } from "#features/site/create-site";
import { root } from "../bin/install.js";

function launch(args, { env = {}, ...options } = {}) {
  const {
    DATABASE_URL: _database,
    SMTP_URL: _mail,
    ACCESSIO_URL: _url,
    ACCESSIO_CONFIG: _config,
    ...inherited
  } = process.env;
  const child = spawn(process.execPath, [join(root, "bin/accessio.js"), ...args], {
    ...options,
    env: {
      ...inherited,
      NODE_OPTIONS: "",
      FORCE_COLOR: undefined,
      ACCESSIO_OFFLINE: "1",
      no_proxy: "*",
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return { child, output };
}

export async function accessio(args, options) {
  const { child, output } = launch(args, options);
  const [code] = await once(child, "close");
  return { code, ...output };
}

/** Resolves once the site says that it is ready. */
export async function startAccessio(args, options) {
  const { child, output } = launch(["start", "--port", "0", ...args], options);
  const exited = once(child, "exit");
  await new Promise((resolve, reject) => {
    child.stdout.on("data", () => output.stdout.includes("Ctrl-C stops it.") && resolve());
    exited.then(() =>
      reject(new Error(`Accessio did not start:\n${output.stdout}${output.stderr}`)),
    );
  });
  return {
    url: /ready at (\S+)\//.exec(output.stdout)[1],
    output,
    pid: child.pid,
    /** Resolves with the exit code. */
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** A second way into a running site's database, for arranging data and reading its mail. */
export function joinSite(databaseUrl, url, settings = {}) {
  return createSite({
    databaseUrl,
    ...configure(siteSettings.parse(settings)),
    variables: { ACCESSIO_OFFLINE: "1", ACCESSIO_URL: url },
  });
}

/** The Node processes that this one has started, such as its worker. Linux only. */
export const childrenOf = (pid) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")
    .split(" ")
    .filter(
      (child) =>
        child && readFileSync(`/proc/${child}/cmdline`, "utf8").startsWith(process.execPath),
    )
    .map(Number);
