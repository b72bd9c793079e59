// Freezing a release, as a job.

import { Refusal } from "#base/errors";
import { isSame } from "#base/json";
import { count } from "#base/text";
import { type Caller, VISITOR } from "#core/access/caller";
import { among, any, type Condition, negated, toSql } from "#core/access/condition";
import { readable } from "#core/access/policy";
import { allOf, anyOf } from "#core/access/rules";
import { storeFile } from "#core/files/store";
import { keepUpload } from "#core/files/uploads";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import type { JobKind } from "#features/jobs/job-kind";
import { onBehalfOf, readsSubject, requireManager, subjectReaders } from "../access/rules";
import { packDataset } from "../export/archive";
import { jobInput, loadDataset, startOnDataset, ZIP } from "../export/export-job";
import { readCitation } from "../records/citation";
import { RELEASE } from "../shapes/names";
import { noteBorrowed } from "./borrowed";
import { admit, audienceOf, loadReleases } from "./release-type";

/** Every reader of the dataset may get a release, so it holds nothing that only some of them may see. */
function sightOfEveryReader({ types }: Site, dataset: Version): Condition {
  const inDataset = () => among("scope_id", [dataset.item_id]);
  const own = allOf(inDataset, readsSubject(anyOf(inDataset, subjectReaders)));
  return any([own(VISITOR), readable(types.all, VISITOR)]);
}

async function describeLeftOut(site: Site, dataset: Version): Promise<string[]> {
  const rows = await site.db
    .selectFrom("versions as v")
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("scope_id", "=", dataset.item_id)
    .where("subject_id", "is not", null)
    .where("deleted", "=", false)
    .where(toSql(negated(sightOfEveryReader(site, dataset)), "v"))
    .execute();
  return rows
    .filter((row) => row.count > 0)
    .map(
      (row) =>
        `It leaves out ${count(row.count, "record")} about what other datasets have restricted or deleted.`,
    );
}

export const releaseJob: JobKind = {
  name: "dataset-release",
  serial: true,
  async run(tx, caller, { input, onProgress }) {
    const dataset = await loadDataset(tx, jobInput.parse(input).dataset);
    requireManager(caller, dataset);
    const number =
      Math.max(
        0,
        ...(await loadReleases(tx, dataset)).map(({ properties }) => properties.number ?? 0),
      ) + 1;
    const citation = await readCitation(tx, dataset, number);
    const { id, sha256, size } = await storeFile(
      tx,
      packDataset(tx, {
        dataset,
        sight: sightOfEveryReader(tx, dataset),
        format: "dwca",
        citation,
        onProgress,
      }),
    );
    await noteBorrowed(tx, dataset, id);
    const download = `${dataset.accession}-release-${number}.zip`;
    const href = await keepUpload(tx, "document file", id, {
      download,
      type: ZIP,
      sha256,
      size,
      href: `@@download/file/${download}`,
    });
    const values = {
      dataset: dataset.uuid,
      number,
      name: `${dataset.title}, release ${number}`,
      citation: citation.text,
      file: { href },
    };
    const { after } = await write(tx, onBehalfOf(caller), { type: RELEASE, input: values });
    // Packing takes a while, and the dataset is not locked meanwhile.
    const since = await loadDataset(tx, dataset.item_id);
    if (!isSame((await readCitation(tx, since, number)).authors, citation.authors))
      throw new Refusal(409, "The dataset's authors changed while it was being frozen. Try again.");
    await admit(
      tx,
      after,
      audienceOf(dataset).filter((holder) => audienceOf(since).includes(holder)),
    );
    return {
      problems: [],
      log: [
        `Release ${number} is frozen. It is on the dataset's page.`,
        ...(await describeLeftOut(tx, dataset)),
      ],
    };
  },
};

export function startRelease(site: Site, caller: Caller, dataset: Version): Promise<Version> {
  requireManager(caller, dataset);
  return startOnDataset(site, caller, dataset, releaseJob, "Release");
}
