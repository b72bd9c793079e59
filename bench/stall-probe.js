// Loaded into the web server. It notes how much processor time the request thread used in each
// turn that took long, which tells a stall from a wait for a core. Linux only.
import { appendFileSync, readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const usedMs = () => Number.parseInt(readFileSync("/proc/thread-self/schedstat", "utf8"), 10) / 1e6;

if (isMainThread && process.argv.includes("start")) {
  let before = usedMs();
  setInterval(() => {
    const now = usedMs();
    if (now - before > 10) appendFileSync(process.env.STALLS_FILE, `${now - before}\n`);
    before = now;
  }, 2).unref();
}
