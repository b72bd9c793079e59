// A model as a COMBINE archive, and its history as a git bundle.

import type { Caller } from "#core/access/caller";
import { readWholeFile } from "#core/files/store";
import type { Site } from "#core/site";
import type { StoredFile, VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { type Commit, packBundle } from "#formats/git-bundle";
import { formatUri, type Member, mediaTypeUri, packArchive } from "#formats/modelling/combine";
import { unwrapStored } from "#formats/modelling/unwrap";
import { readingOf } from "./model-file";
import { listRevisions } from "./revisions";

const EXTENSIONS = { SBML: "xml", CellML: "cellml", NeuroML: "nml" };

async function memberOf(site: Site, { download, sha256, type }: StoredFile): Promise<Member> {
  return { name: download, bytes: await readWholeFile(site, sha256), format: mediaTypeUri(type) };
}

/** The files of the upload, unpacked, and the one among them that is the model. */
async function openUpload(site: Site, revision: VersionOf<"Model">) {
  const { file } = revision.properties;
  if (!file) throw new Error("A model was stored without its file");
  const upload = await memberOf(site, file);
  const reading = await readingOf(site, revision);
  const { members } = await unwrapStored(upload.bytes, upload.name);
  const main = members.find(({ name }) => name === reading.member) ?? members[0] ?? upload;
  return { reading, members, main };
}

export const modelBytes = async (site: Site, revision: VersionOf<"Model">) =>
  (await openUpload(site, revision)).main.bytes;

/** Adds the additional files, each under a name that no other file has. */
async function withAdditions(
  site: Site,
  revision: VersionOf<"Model">,
  members: Member[],
): Promise<Member[]> {
  const all = [...members];
  for (const file of revision.properties.additional_files?.flatMap(({ file }) => file ?? []) ??
    []) {
    const member = await memberOf(site, file);
    while (member.name === "manifest.xml" || all.some(({ name }) => name === member.name))
      member.name = `additional-${member.name}`;
    all.push(member);
  }
  return all;
}

export async function archiveOf(
  site: Site,
  revision: VersionOf<"Model">,
): Promise<AsyncIterable<Uint8Array>> {
  const { reading, members, main } = await openUpload(site, revision);
  const master = main.master || !members.some((member) => member.master);
  const name = reading.member ?? main.name.replace(/^(manifest\.xml$|\.)/, "model-$1");
  const labelled = members.map((member) =>
    member === main ? { ...main, name, master, format: formatUri(reading.format) } : member,
  );
  return packArchive(await withAdditions(site, revision, labelled));
}

/** The model has one name in every commit, so that git can show what changed in it. */
async function* commitsOf(site: Site, caller: Caller, model: Version): AsyncGenerator<Commit> {
  for (const { version, uploader, uploadedAt, comment } of await listRevisions(
    site,
    caller,
    model,
  )) {
    if (version.retracted) continue;
    const { reading, members, main } = await openUpload(site, version);
    const name = `${model.accession}.${EXTENSIONS[reading.format]}`;
    yield {
      author: uploader,
      at: uploadedAt,
      message: comment,
      tag: `revision-${version.number}`,
      files: await withAdditions(
        site,
        version,
        members.map((member) => (member === main ? { ...main, name } : member)),
      ),
    };
  }
}

export const historyOf = (site: Site, caller: Caller, model: Version) =>
  packBundle(commitsOf(site, caller, model));
