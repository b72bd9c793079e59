// Makes a browser unsteady, to bring out races that a quiet machine hides.
import { setTimeout as sleep } from "node:timers/promises";

/** In the page. React schedules the work that follows a paint by posting `null` to itself. */
function delayReact(mostMs) {
  const post = MessagePort.prototype.postMessage;
  MessagePort.prototype.postMessage = function (...message) {
    const send = () => post.apply(this, message);
    if (message[0] === null && Math.random() < 0.5) setTimeout(send, Math.random() * mostMs);
    else send();
  };
}

/** Holds back half of the requests by up to `mostMs`, and half of React's tasks by a tenth of it. */
export async function addDelays(context, mostMs) {
  await context.addInitScript(delayReact, mostMs / 10);
  await context.route("**/*", async (route) => {
    if (Math.random() < 0.5) await sleep(Math.random() * mostMs);
    // The page may have closed meanwhile.
    await route.continue().catch(() => {});
  });
}
