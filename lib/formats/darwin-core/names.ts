// Takes a scientific name apart.

export interface ScientificName {
  /** Without its author. */
  name: string;
  author?: string;
  /** Known from the name's own form. */
  rank?: "species" | "subspecies" | "variety" | "form";
  genus?: string;
  species?: string;
  qualifier?: string;
}

const MARKERS: Record<string, ScientificName["rank"]> = {
  subsp: "subspecies",
  ssp: "subspecies",
  var: "variety",
  f: "form",
  forma: "form",
};
const QUALIFIER = / (cf|aff|vel aff|s\.s|s\.l)\.(?= |$)/;
/** These start an author's name, or say that there is no epithet. */
const NO_EPITHET =
  "(?!(?:de|del|della|van|von|der|den|du|da|di|le|la|ex|et|in|auct|hort|sensu|agg|spp?|indet)(?![a-z-]))";
const EPITHET = String.raw`${NO_EPITHET}(×?\p{Ll}[\p{Ll}-]+)(?= |$)`;
const BINOMIAL = new RegExp(
  String.raw`^(×?\p{Lu}[\p{L}-]+)(?: \(\p{Lu}\p{Ll}+\)(?= \p{Ll}))?(?: ${EPITHET})?(?: (.*))?$`,
  "u",
);
const MARKED = new RegExp(String.raw`^(?:.* )?(subsp|ssp|var|forma|f)\.? ${EPITHET} ?(.*)`, "su");
const UNMARKED = new RegExp(`^${EPITHET} ?(.*)$`, "u");

/** Text that is no Latin name comes back whole. */
export function parseName(written: string): ScientificName {
  const text = written.replace(/\s+/g, " ").trim();
  const qualifier = QUALIFIER.exec(text)?.[0].trim();
  const [, genus, epithet, rest = ""] =
    (text.length < 500 && BINOMIAL.exec(text.replace(QUALIFIER, ""))) || [];
  if (!genus) return { name: text };
  if (!epithet) {
    if (/^spp?\.?$/.test(rest) || !rest) return { name: genus, qualifier };
    return /^(\(|\p{Lu}|d[aeu]|v[ao]n)/u.test(rest)
      ? { name: genus, author: rest, qualifier }
      : { name: text };
  }
  const species = `${genus} ${epithet}`;
  const [, marker = "", marked, markedAuthor] = MARKED.exec(rest) ?? [];
  const [, unmarked, unmarkedAuthor] = UNMARKED.exec(rest) ?? [];
  if (marked)
    return {
      name: `${species} ${marker}${marker === "forma" ? "" : "."} ${marked}`,
      author: markedAuthor,
      rank: MARKERS[marker],
      genus,
      species,
      qualifier,
    };
  if (unmarked)
    return {
      name: `${species} ${unmarked}`,
      author: unmarkedAuthor,
      rank: "subspecies",
      genus,
      species,
      qualifier,
    };
  return { name: species, author: rest, rank: "species", genus, qualifier };
}
