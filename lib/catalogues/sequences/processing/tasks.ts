import { enqueue, type Task } from "#core/jobs/queue";
import { inTransaction } from "#core/site";
import { asText } from "#core/types/json";
import { removeUnusedLetters } from "../letters";
import { findOrganism, sequencesOf } from "../organisms";
import { runBuiltInPipeline } from "./built-in";
import { expireClaims } from "./claims";
import { holdPipelineVersion, jobFor, PROCESS_TASK, SWITCH_TASK, wakePipeline } from "./pipelines";
import { switchIfReady } from "./switch-over";

export const sequenceTasks: Task[] = [
  {
    ...PROCESS_TASK,
    async run(site, payload) {
      const organism = findOrganism(site, asText(payload.organism));
      await runBuiltInPipeline(site, organism);
      await switchIfReady(site, organism);
    },
  },
  {
    ...SWITCH_TASK,
    run: (site, { organism }) => switchIfReady(site, findOrganism(site, asText(organism))),
  },
  {
    // Catches what no write announces: time running out, or a new version in the settings.
    name: "tend-pipelines",
    schedule: "* * * * *",
    atStart: true,
    async run(site) {
      for (const organism of sequencesOf(site).organisms) {
        await inTransaction(site, async (tx) =>
          expireClaims(tx, organism, await holdPipelineVersion(tx, organism)),
        );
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
