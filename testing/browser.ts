// Finds a browser without downloading one.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { root } from "../bin/install.js";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function onPath() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
}

/** Unpacked beside the dependencies, with the libraries and a font that a bare system lacks. */
function packaged() {
  const folder = join(root, "node_modules/.cache/chromium");
  const executablePath = join(folder, "chromium");
  const unpack = (name) =>
    brotliDecompressSync(readFileSync(join(root, "node_modules/@sparticuz/chromium/bin", name)));
  if (!existsSync(executablePath)) {
    mkdirSync(folder, { recursive: true });
    for (const name of ["al2023", "fonts", "swiftshader"]) {
      execFileSync("tar", ["-x", "--no-same-owner", "-C", folder], {
        input: unpack(`${name}.tar.br`),
      });
    }
    writeFileSync(
      join(folder, "fonts.conf"),
      `<fontconfig><dir>${folder}/fonts</dir><dir>/usr/share/fonts</dir><cachedir>${folder}/cache</cachedir><include ignore_missing="yes">/etc/fonts/conf.d</include></fontconfig>`,
    );
    writeFileSync(`${executablePath}.partial`, unpack("chromium.br"), { mode: 0o755 });
    renameSync(`${executablePath}.partial`, executablePath);
  }
  return {
    executablePath,
    env: { ...process.env, LD_LIBRARY_PATH: join(folder, "lib"), FONTCONFIG_PATH: folder },
  };
}

/** `ACCESSIO_BROWSER`, else Chromium on the PATH, else the packaged one on Linux, else Playwright's own. */
export function launchOptions() {
  const executablePath = process.env.ACCESSIO_BROWSER || onPath();
  const usePackaged = !executablePath && process.platform === "linux" && process.arch === "x64";
  return { args: QUIET, ...(usePackaged ? packaged() : { executablePath }) };
}
