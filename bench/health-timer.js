// A thread that asks for /health again and again, and answers each message with the longest wait since the last.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";

let longest = 0;
parentPort.on("message", () => {
  parentPort.postMessage(longest);
  longest = 0;
});
for (;;) {
  const start = performance.now();
  await (await fetch(workerData, { headers: { accept: "application/json" } })).arrayBuffer();
  longest = Math.max(longest, performance.now() - start);
  await sleep(20);
}
