import { openSubmittedData } from "#catalogues/sequences/members/submitted-data";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { FASTA_TYPE, openSearchDownload } from "#catalogues/sequences/public/downloads";
import { makeMetadataTemplate } from "#catalogues/sequences/upload/template";
import { readCount } from "#core/search/query";
import type { Call } from "#features/api/call";
import { downloadReply, streamOf } from "#features/api/replies";
import { TSV_TYPE } from "#formats/tables/write";

const organismOf = ({ site, url }: Call) =>
  findOrganism(site, url.searchParams.get("organism") ?? "");

const searched =
  (format: "fasta" | "tsv", type: string) =>
  async ({ site, caller, url }: Call) => {
    const download = await openSearchDownload(site, caller, url.searchParams);
    return downloadReply(`sequences.${format}`, type, streamOf(download[format]()));
  };

/** What /api/sequences/ serves, by file name. */
export const SEQUENCE_DOWNLOADS: Record<string, (call: Call) => Promise<Response>> = {
  "search.fasta": searched("fasta", FASTA_TYPE),
  "search.tsv": searched("tsv", TSV_TYPE),

  async template(call) {
    const { name, type, body } = await makeMetadataTemplate(
      organismOf(call),
      call.url.searchParams.get("format") ?? "xlsx",
    );
    return downloadReply(name, type, new Uint8Array(body));
  },

  async "submitted.zip"(call) {
    const { site, caller, url } = call;
    const organism = organismOf(call);
    const named = url.searchParams.getAll("accession");
    const archive = await openSubmittedData(
      site,
      caller,
      organism,
      readCount(url.searchParams, "group", 0),
      named.length > 0 ? named : undefined,
    );
    return downloadReply(`${organism.key}-submitted.zip`, "application/zip", streamOf(archive));
  },
};
