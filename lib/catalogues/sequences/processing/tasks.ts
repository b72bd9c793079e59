import { inTransaction } from "#core/site";
import { enqueue, type Task } from "#core/tasks/enqueue";
import { removeUnusedLetters } from "../entries/letters";
import { sequencesOf } from "../organisms/organisms";
import { processOneTurn } from "./built-in";
import { expireClaims } from "./claims";
import { jobFor, organismOfJob, PROCESS_TASK, SWITCH_TASK, wakePipeline } from "./pipelines";
import { forgetOutdatedResults, switchIfReady } from "./switch-over";

export const sequenceTasks: Task[] = [
  {
    ...PROCESS_TASK,
    async run(site, payload) {
      const organism = organismOfJob(site, payload);
      // The settings may have changed since this was enqueued.
      if (organism.pipeline !== "built-in") return;
      await forgetOutdatedResults(site, organism);
      // It goes to the back of the line after each turn.
      if (await processOneTurn(site, organism)) await wakePipeline(site, organism);
      else await enqueue(site, SWITCH_TASK, [jobFor(organism)]);
    },
  },
  {
    ...SWITCH_TASK,
    run: (site, payload) => switchIfReady(site, organismOfJob(site, payload)),
  },
  {
    // Catches what no write announces: time running out, or a new version in the settings.
    name: "tend-pipelines",
    schedule: "* * * * *",
    atStart: true,
    async run(site) {
      for (const organism of sequencesOf(site).organisms) {
        await inTransaction(site, (tx) => expireClaims(tx, organism));
        await (organism.pipeline === "built-in"
          ? wakePipeline(site, organism)
          : enqueue(site, SWITCH_TASK, [jobFor(organism)]));
      }
    },
  },
  {
    name: "tidy-sequences",
    schedule: "30 3 * * *",
    run: (site) =>
      removeUnusedLetters(
        site,
        sequencesOf(site).organisms.map(({ type }) => type),
      ),
  },
];
