/**
 * Figures as people read them.
 *
 * @module
 */
export { fateName, isStopped } from "../../drawing/sequence/model.ts";

export function count(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** In the largest unit that leaves at least 1, to three figures. */
function scaled(value: number, units: [number, string][]): string {
  const [size, unit] = units.findLast(([size]) => value >= size) ?? units[0];
  const amount = value / size;
  return `${amount >= 1000 ? count(amount) : Number(amount.toPrecision(3))} ${unit}`;
}

export function duration(microseconds: number): string {
  if (microseconds === 0) return "0";
  return scaled(microseconds, [[1, "µs"], [1e3, "ms"], [1e6, "s"], [60e6, "min"], [3600e6, "h"]]);
}

export function size(bytes: number): string {
  return scaled(bytes, [[1, "B"], [2 ** 10, "KB"], [2 ** 20, "MB"], [2 ** 30, "GB"]]);
}

export function bitRate(bitsPerSecond: number): string {
  return scaled(bitsPerSecond, [[1, "bps"], [1e3, "Kbps"], [1e6, "Mbps"], [1e9, "Gbps"]]);
}

/** The mean rate at which `bytes` moved in `microseconds`. */
export function throughput(bytes: number, microseconds: number): string {
  return bitRate(microseconds && bytes * 8e6 / microseconds);
}

/** Seconds, to the microsecond. */
export function seconds(microseconds: number): string {
  const fraction = String(Math.floor(microseconds % 1e6)).padStart(6, "0");
  return `${count(Math.floor(microseconds / 1e6))}.${fraction}`;
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
