// What a catalogue writes to offer a job that people can watch.

import type { JsonObject } from "#base/json";
import type { Caller } from "#core/access/caller";
import type { Site, Tx } from "#core/site";
import type { Progress } from "#core/types/change";

export interface JobFile {
  name: string;
  bytes: Buffer;
}

export interface JobOutcome {
  log: string[];
  /** With any, the job has failed and all that it did is undone, unless they are `tolerated`. */
  problems: JsonObject[];
  tolerated?: boolean;
  /** What it would store, for its page. */
  preview?: JsonObject;
  /** Added to its input, for `mayDownload`. */
  remember?: JsonObject;
  /** A file for its owner. */
  result?: { name: string; type: string; parts: AsyncIterable<Uint8Array> | Uint8Array[] };
}

export interface JobKind {
  name: string;
  /** Jobs of this kind that lead to the same page take turns, and one person's keep their order. */
  serial?: boolean;
  /** Whether its owner may still have the file that it made. */
  mayDownload?(site: Site, caller: Caller, input: JsonObject): Promise<boolean>;
  /** Runs in the transaction that also marks the job as finished, so that it takes effect once. */
  run(
    tx: Tx,
    caller: Caller,
    job: {
      input: JsonObject;
      files: JobFile[];
      checkOnly: boolean;
      onProgress: Progress;
      onLog(lines: string[]): Promise<void>;
    },
  ): Promise<JobOutcome>;
}

declare module "#core/catalogue" {
  interface Catalogue {
    /** Work of its own that people start and watch. */
    jobKinds?: JobKind[];
  }
}
