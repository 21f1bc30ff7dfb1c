/**
 * The colours of every page and drawing.
 *
 * @module
 */

/** For the light theme, which files and paper always get, and for the dark one. */
const TONES = {
  text: ["#18202e", "#e6eaf2"],
  muted: ["#5b6578", "#98a3b8"],
  line: ["#e1e5ec", "#2a3242"],
  wire: ["#a3adbf", "#56627a"],
  surface: ["#ffffff", "#171c26"],
  canvas: ["#f5f7fa", "#0f131b"],
  hover: ["#edf0f5", "#232a38"],
  accent: ["#2563eb", "#6ea2ff"],
  good: ["#0d7f56", "#43c995"],
  warn: ["#b25c04", "#f2ab4b"],
  bad: ["#d02f36", "#ff7b7f"],
  violet: ["#7546d6", "#b298ff"],
  rightward: ["#214eaf", "#94b9fb"],
  leftward: ["#761d86", "#e5a9f4"],
};
/** Okabe and Ito's palette, which readers with colour blindness can tell apart. */
const SERIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/** In degrees. Each further hue falls in the widest gap that the others leave. */
const GOLDEN_ANGLE = 137.5;

export type Tone = keyof typeof TONES;

export interface Colour {
  /** For a page that has `PALETTE_STYLE`, where it follows the theme. */
  themed: string;
  /** As `#rrggbb`, which any program can read. */
  light: string;
}

export const COLOURS = Object.fromEntries(
  Object.entries(TONES).map(([name, [light]]) => [name, { themed: `var(--${name})`, light }]),
) as Record<Tone, Colour>;

export const PALETTE_STYLE: string = `:root { color-scheme: light dark;
${Object.entries(TONES).map(([name, both]) => `  --${name}: light-dark(${both});`).join("\n")} }
@media print { :root { color-scheme: light !important } }
`;

function hexOf(channels: number[]): string {
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;
}

function channelsOf(hex: string): number[] {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** A different colour for each number. */
export function seriesColour(index: number): Colour {
  if (index === SERIES.length) return COLOURS.text;
  const hue = index * GOLDEN_ANGLE, middle = index % 2 ? 95 : 135;
  const light = SERIES[index] ??
    hexOf([0, 120, 240].map((peak) => middle + 85 * Math.cos((hue - peak) * Math.PI / 180)));
  return { light, themed: `light-dark(${light}, color-mix(in srgb, ${light} 75%, white))` };
}

/** A protocol's `#rrggbb`, mixed with the text's colour so that it shows in either theme. */
export function legible(hex: string): Colour {
  const ink = channelsOf(COLOURS.text.light);
  return {
    themed: `color-mix(in oklab, ${hex} 68%, ${COLOURS.text.themed})`,
    light: hexOf(channelsOf(hex).map((value, at) => 0.68 * value + 0.32 * ink[at])),
  };
}
