#!/usr/bin/env node
import { installIfNeeded } from "./install.js";

installIfNeeded();
const { register } = await import("tsx/esm/api");
register({ tsconfig: false });
const { main } = await import("#cli/main");
await main();
