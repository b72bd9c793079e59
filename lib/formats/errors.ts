/** A file that cannot be read as what it should be. The message is for the person who sent it. */
export class FormatError extends Error {}

/** Too many files are waiting to be read. */
export class Busy extends Error {}
