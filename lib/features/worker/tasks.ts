// All the background work of a site.

import { forgetExpiredCounts } from "#core/access/rate-limits";
import { forgetOldUploads } from "#core/files/uploads";
import { compactTallies } from "#core/search/tallies";
import type { Site } from "#core/site";
import type { Task } from "#core/tasks/enqueue";
import { importJob } from "#features/imports/import-job";
import { jobRunner, largeJobRunner } from "#features/jobs/run-job";
import { sendMail } from "#features/mail/send";
import { forgetOldNotifications } from "#features/news/notifications";
import { completePublication } from "#features/publications/from-identifier";

const tidyUp: Task = {
  name: "tidy-up",
  schedule: "10 3 * * *",
  async run(site) {
    await forgetExpiredCounts(site);
    await forgetOldUploads(site);
    await forgetOldNotifications(site);
  },
};

const kindsOf = ({ catalogues }: Site) => [
  importJob,
  ...catalogues.flatMap(({ jobKinds }) => jobKinds ?? []),
];

export const largeJobTask = (site: Site) => largeJobRunner(kindsOf(site));

export const tasksOf = (site: Site) => [
  sendMail,
  tidyUp,
  compactTallies,
  completePublication,
  jobRunner(kindsOf(site)),
  ...site.catalogues.flatMap(({ tasks }) => tasks ?? []),
];
