export const BIOTOOLS_PREFIX = "https://bio.tools/";

const ID = /^(?!\.+$)[\w.~-]{1,200}$/;
const ADDRESS =
  /^(?:https?:\/\/)?(?:www\.)?bio\.tools\/(?:api\/)?(?:t(?:ool)?\/)?([^/?#]*)\/?(?:[?#].*)?$/i;

/** The tool that an address, a `biotools:` CURIE or a bare id names, in the spelling given. */
export function readToolId(text: string): string | undefined {
  const trimmed = text.trim();
  if (/^(www\.)?bio\.tools$/i.test(trimmed)) return undefined;
  const id = (ADDRESS.exec(trimmed)?.[1] ?? trimmed).replace(/^biotools(:|%3A)/i, "");
  return ID.test(id) ? id : undefined;
}

/** bio.tools ignores case, so this is what two addresses of one tool have in common. */
export const lookupIdOf = (address = "") => readToolId(address)?.toLowerCase();

export const toolAddress = (id: string) => BIOTOOLS_PREFIX + id;
