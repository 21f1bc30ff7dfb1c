const MAX_WIDTH = 255;

/**
 * Expands the codes of `outputfile` and `icontitle`: `%n` name, `%i` or `%d` number, `%a` address
 * and `%I` address as a dotted quad. A width pads as in C: `%3a`, `%02i`, `%-8n`. As in cnet, any
 * other code leaves just its `%`.
 */
export function expandNodePattern(
  pattern: string,
  node: { name: string; number: number; address: number },
): string {
  return pattern.replace(/%(-?\d*)(.?)/gs, (_, format: string, code: string) => {
    const text = fieldOf(node, code);
    if (text === undefined) return "%";
    const width = Math.min(Math.abs(Number(format)) || 0, MAX_WIDTH);
    if (format.startsWith("-")) return text.padEnd(width);
    return text.padStart(width, format.startsWith("0") && code !== "n" ? "0" : " ");
  });
}

function fieldOf(
  { name, number, address }: { name: string; number: number; address: number },
  code: string,
): string | undefined {
  if (code === "n") return name;
  if (code === "i" || code === "d") return String(number);
  if (code === "a") return String(address >>> 0);
  if (code === "I") return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join(".");
  return undefined;
}
