import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { installIfNeeded, isCheckout, root } from "./install.js";

const SOURCE_FOLDERS = ["app", "db", "lib"];
const SOURCE_FILES = ["next.config.ts", "package-lock.json", "postcss.config.js"];
const stampFile = join(root, ".next", "source-hash");

function sourceHash() {
  const files = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.endsWith(".test.ts"))
      .map((entry) => relative(root, join(entry.parentPath, entry.name))),
  );
  const hash = createHash("sha256");
  for (const file of [...files.sort(), ...SOURCE_FILES]) {
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

export function buildIfNeeded() {
  if (!isCheckout) return;
  const hash = sourceHash();
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === hash) return;
  console.error("Building the web application (a minute or two, once per change of the code)…");
  const next = createRequire(import.meta.url).resolve("next/dist/bin/next");
  // Turbopack's output relies on symbolic links, which `npm pack` leaves out.
  const { status } = spawnSync(process.execPath, [next, "build", "--webpack"], {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
    env: { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" },
  });
  if (status !== 0) {
    console.error("The build failed; the reason is above.");
    process.exit(1);
  }
  writeFileSync(stampFile, hash);
}

// npm runs `prepare` for a pack and for an install from git, which need a build, but also for `npm ci`.
const { npm_lifecycle_event: script, npm_command: command } = process.env;
if (
  process.argv[1] === fileURLToPath(import.meta.url) &&
  !(script === "prepare" && command === "ci")
) {
  installIfNeeded();
  buildIfNeeded();
}
