import type { ZodType } from "zod";
import { notFound } from "#base/errors";
import type { Site, Tx } from "./site";
import type { AbstractType, Declaration } from "./types/item-type";
import type { Vocabulary } from "./types/vocabulary";

/** Something that administrators should know or do. */
export interface Notice {
  title: string;
  text: string;
  command?: string;
}

/**
 * All that a catalogue hands to a site. More options are declared beside the code that reads
 * them: `fileKinds`, `tasks`, `jobKinds`, `outside`, `sources`, `views` and `samples`.
 */
export interface Catalogue {
  name: string;
  title: string;
  summary: string;
  /** Tells someone who may not submit to it how that comes about. */
  access?: string;
  /** The name of the type that people come for, which may be abstract. Default: the first. */
  main?: string;
  /** Addresses by title, for the menu of someone who is signed in. */
  menu?: Record<string, string>;
  types: Declaration[];
  abstractTypes?: AbstractType[];
  vocabularies?: Vocabulary[];
  /** What the catalogue adds to users. */
  users?: Pick<Declaration, "fields" | "prepare" | "afterWrite"> & {
    /** Those of its fields that a curator may set for someone else. */
    curated?: string[];
  };
  /** Gives new accounts what they start with. */
  welcome?(tx: Tx, accounts: { user_id: number; username: string }[]): Promise<void>;
  /** Set by the core, from the settings. */
  off?: boolean;
  /** Runs once in a site's life, to create what its forms cannot do without. */
  install?(tx: Tx): Promise<void>;
  notices?(site: Site): Promise<Notice[]>;
}

/** A catalogue that is built from settings of its own, which the settings file holds under `name`. */
export interface Configurable<Own = unknown, Recalled = unknown> {
  name: string;
  settings: ZodType<Own>;
  /** `recalled` is what `recall` gave at this start, if it has been asked yet. */
  build(settings: Own, recalled?: Recalled): Catalogue;
  /** What the types must know of the stored data, as plain JSON. */
  recall?(site: Site): Promise<Recalled>;
}

export function mainTypeOf({ types }: Site, catalogue: Catalogue): AbstractType {
  const type = types.find(catalogue.main ?? catalogue.types[0]?.name ?? "");
  if (!type) throw new Error(`The catalogue ${catalogue.name} has no main type`);
  return type;
}

export const openCatalogues = ({ catalogues }: Site) => catalogues.filter(({ off }) => !off);

export const isOpen = (site: Site, name: string) =>
  openCatalogues(site).some((each) => each.name === name);

export const switchedOffRefusal = () => notFound("This site does not offer that catalogue.");
