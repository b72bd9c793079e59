export const tidyOrcid = (text: string) =>
  text
    .replace(/^(https?:\/\/)?(www\.)?orcid\.org\//i, "")
    .replace(/[\s-]/g, "")
    .toUpperCase()
    .replace(/(.{4})(?=.)/g, "$1-");

/** The last character is a check digit by ISO 7064 MOD 11-2, with X for ten. */
export function isOrcid(text: string): boolean {
  if (!/^(\d{4}-){3}\d{3}[\dX]$/.test(text)) return false;
  const digits = [...text.replaceAll("-", "")];
  const check = digits.pop();
  const total = digits.reduce((sum, digit) => (sum + Number(digit)) * 2, 0);
  return check === "0123456789X"[(12 - (total % 11)) % 11];
}
