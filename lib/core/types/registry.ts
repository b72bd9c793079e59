import type { Catalogue } from "../catalogue";
import { groupBy } from "../collections";
import { ALWAYS_CURRENT } from "../workflow/table";
import type { AbstractType, Declaration, ItemType } from "./item-type";
import type { Vocabulary } from "./vocabulary";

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

function complete(declaration: Declaration, catalogue?: string): ItemType {
  return {
    workflow: ALWAYS_CURRENT,
    calculated: {},
    embedded: [],
    facets: {},
    columns: {},
    ...declaration,
    catalogue,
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
      ...catalogues.flatMap(({ name, types }) => types.map((type) => complete(type, name))),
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
