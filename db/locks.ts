/** PostgreSQL advisory locks. The server frees them when their holder dies, however it dies. */
export const LOCKS = {
  migration: 7_340_001,
  /** Shared by every command that uses an embedded server; the last one out stops it. */
  embeddedUser: 7_340_002,
  /** Held by the one `accessio start` that serves a data folder. */
  dataFolder: 7_340_003,
  /** Taken before any change that could leave the site with no administrator, or two first ones. */
  administrators: 7_340_004,
  /** With a worker's id as the second key: held for as long as that worker lives. */
  worker: 7_340_005,
  /** Shared by whoever stores sequences, and taken alone to clear the unused ones away. */
  storedSequences: 7_340_006,
  /** Held while entries of the feed are numbered. */
  feed: 7_340_007,
} as const;
