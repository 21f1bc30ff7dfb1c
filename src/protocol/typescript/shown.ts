const LONGEST_TEXT = 40;

/** A value that a protocol passed, as an error names it: `"1"` is not `1`. */
export function shown(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(
      value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}...` : value,
    );
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  const kind = value.constructor?.name ?? "Object";
  if (kind !== "Object") return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
  return `an object { ${Object.keys(value).slice(0, 8).join(", ")} }`;
}
