/** Digits and capitals, without the I and O that pass for digits. */
const DIGITS = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ";
const BASE = DIGITS.length;
const PLACES = 6;

/** The serial in base 34, then a Luhn check character that catches any one mistyped character. */
export function sequenceAccession(prefix: string, serial: number): string {
  const values = [...serial.toString(BASE).padStart(PLACES, "0")].map((digit) =>
    Number.parseInt(digit, BASE),
  );
  const total = values
    .toReversed()
    .map((value, place) => (place % 2 === 0 ? value * 2 : value))
    .reduce((sum, value) => sum + Math.floor(value / BASE) + (value % BASE), 0);
  return (
    prefix + [...values, (BASE - (total % BASE)) % BASE].map((value) => DIGITS[value]).join("")
  );
}
