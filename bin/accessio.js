#!/usr/bin/env node
import { installIfNeeded, root } from "./install.js";

installIfNeeded();
// Bundled code cannot tell where the package is.
process.env.ACCESSIO_ROOT = root;
const { register } = await import("tsx/esm/api");
register({ tsconfig: false });
const { main } = await import("#cli/main");
await main();
