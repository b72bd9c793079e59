import { groupBy } from "#base/collections";
import { administrators } from "../access/rules";
import type { Catalogue } from "../catalogue";
import { inTodaysWords } from "./earlier-options";
import type { AbstractType, Declaration, ItemType } from "./item-type";
import type { VersionOf } from "./values";
import type { Version } from "./version";
import type { Vocabulary } from "./vocabulary";
import { ALWAYS_CURRENT } from "./workflow";

export const ITEM: AbstractType = {
  name: "Item",
  collection: "items",
  title: "Record",
  plural: "Records",
  description: "Anything in the registry.",
};

/** `human-donors`, `human_donor` and `HumanDonor` are one type. */
const spelling = (name: string) => name.toLowerCase().replace(/[-_]/g, "");

export const snakeCase = (name: string) => name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();

/** Its records stay whole, and only administrators can reach them, until its catalogue is switched on again. */
const SWITCHED_OFF = {
  off: true,
  managed: true,
  policy: {
    create: administrators,
    read: administrators,
    edit: administrators,
    list: administrators,
  },
};

function complete(declaration: Declaration, catalogue?: Catalogue): ItemType {
  return {
    workflow: ALWAYS_CURRENT,
    calculated: {},
    embedded: [],
    facets: {},
    columns: {},
    ...inTodaysWords(declaration),
    ...(catalogue?.off && SWITCHED_OFF),
    catalogue: catalogue?.name,
    lineage: [declaration.name, ...(declaration.bases ?? []), ITEM.name],
  };
}

/** All the types and vocabularies of a site. */
export class Registry {
  readonly all: ItemType[];
  readonly abstract: AbstractType[];
  private readonly byName: Map<string, ItemType>;
  private readonly byBase: Map<string, { type: ItemType }[]>;
  private readonly bySpelling = new Map<string, AbstractType>();
  private readonly vocabularies: Map<string, Vocabulary>;

  constructor(coreTypes: Declaration[], catalogues: Catalogue[]) {
    this.all = [
      ...catalogues.flatMap((catalogue) =>
        catalogue.types.map((type) => complete(type, catalogue)),
      ),
      ...coreTypes.map((type) => complete(type)),
    ];
    this.abstract = [...catalogues.flatMap((catalogue) => catalogue.abstractTypes ?? []), ITEM];
    this.byBase = groupBy(
      this.all.flatMap((type) => type.lineage.map((base) => ({ base, type }))),
      ({ base }) => base,
    );
    this.byName = new Map(this.all.map((type) => [type.name, type]));
    for (const type of [...this.all, ...this.abstract]) {
      this.bySpelling.set(spelling(type.name), type).set(spelling(type.collection), type);
    }
    const vocabularies = catalogues.flatMap((catalogue) => catalogue.vocabularies ?? []);
    this.vocabularies = new Map(vocabularies.map((vocabulary) => [vocabulary.name, vocabulary]));
  }

  /** The type of a stored item. */
  get(name: string): ItemType {
    const type = this.byName.get(name);
    if (!type) throw new Error(`No type is named ${name}`);
    return type;
  }

  /** Those of the versions that are of this type, or of one that has it for a base. */
  only<Name extends string>(versions: (Version | undefined)[], name: Name): VersionOf<Name>[] {
    return versions.flatMap((version) =>
      version && this.get(version.type).lineage.includes(name) ? [this.narrow(version, name)] : [],
    );
  }

  /** For a version whose type the code knows and the compiler does not. */
  narrow<Name extends string>(version: Version, name: Name): VersionOf<Name> {
    if (!this.get(version.type).lineage.includes(name))
      throw new Error(`Expected ${name}, but found ${version.type}`);
    return version as VersionOf<Name>;
  }

  /** A type, abstract or not, by any spelling of its name or its collection. */
  find(given: string): AbstractType | undefined {
    return this.bySpelling.get(spelling(given));
  }

  findConcrete(given: string): ItemType | undefined {
    return this.byName.get(this.find(given)?.name ?? "");
  }

  /** The concrete types that a name stands for: itself, or its subtypes. */
  concrete(name: string | undefined): ItemType[] {
    return this.byBase.get(name ?? "")?.map(({ type }) => type) ?? [];
  }

  vocabulary(name: string | undefined): Vocabulary {
    const vocabulary = this.vocabularies.get(name ?? "");
    if (!vocabulary) throw new Error(`No vocabulary is named ${name}`);
    return vocabulary;
  }
}
