// Runs before any dependency exists, so it uses Node alone.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A published package has no lock file, and arrives installed and built. */
export const isCheckout = existsSync(join(root, "package-lock.json"));

/** @param {string} path */
function modified(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export function installIfNeeded() {
  if (!isCheckout) return;
  if (modified("node_modules/.package-lock.json") >= modified("package-lock.json")) return;
  console.error("Installing dependencies…");
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], {
    cwd: root,
    // Standard output is kept for a command's own result.
    stdio: ["ignore", process.stderr, process.stderr],
    shell: process.platform === "win32",
  });
  if (status !== 0) {
    console.error("The installation failed; npm's reason is above.");
    process.exit(1);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installIfNeeded();
