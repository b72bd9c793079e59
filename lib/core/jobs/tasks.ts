// All the background work of a site.

import { forgetExpiredCounts } from "../access/rate-limits";
import { forgetOldUploads } from "../files/uploads";
import { importJob } from "../imports/job";
import { sendMail } from "../mail/send";
import { completePublication } from "../publications/obtain";
import { compactTallies } from "../search/tallies";
import type { Site } from "../site";
import { forgetOldNotifications } from "../work/notifications";
import type { Task } from "./queue";
import { jobRunner, largeJobRunner } from "./user-jobs";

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
