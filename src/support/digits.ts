/** The texts of 0 to 999, then the same with leading zeros, each made when it is first needed. */
const groups: string[] = new Array(2000).fill("");

function groupOf(value: number, padded: boolean): string {
  return groups[padded ? 1000 + value : value] ||= String(value).padStart(padded ? 3 : 1, "0");
}

/**
 * A whole number with its thousands separated. It is built from a table, because V8 keeps what
 * `String(number)` makes until a full collection, which a long trace would feel.
 */
export function grouped(value: number, separator = ","): string {
  if (!Number.isSafeInteger(value)) {
    const digits = Number.isInteger(value) ? BigInt(value).toString() : String(value);
    return digits.replace(/\B(?=(\d{3})+$)/g, separator);
  }
  if (value < 0) return `-${grouped(-value, separator)}`;
  if (value < 1000) return groupOf(value, false);
  const last = value % 1000;
  return grouped((value - last) / 1000, separator) + separator + groupOf(last, true);
}
