/**
 * The arrows and round signs of a diagram, and the legend that explains them.
 *
 * @module
 */
import { type Key, SAMPLE } from "../captions.ts";
import { type Colour, COLOURS, type Tone } from "../palette.ts";
import { rounded, type Shape, shape, stroke } from "../svg.ts";
import { type Diagram, isHarmed, isStopped, type Landing, type NoteKind } from "./model.ts";

/** Outlines on a grid of 24. */
export const GLYPHS = {
  cross: "M6 6l12 12M18 6 6 18",
  plus: "M12 5v14M5 12h14",
  bolt: "M14 2 5 14h6l-1 8 9-12h-6z",
  clock: "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 7v5l3 2",
  full: "M5 6h14M5 12h14M5 18h14",
  tick: "M5 13l5 5L19 7",
  dot: "M9 12a3 3 0 1 0 6 0 3 3 0 1 0-6 0",
};
export const SIGN_RADIUS = 7;

type Fate = Landing["fate"];
type Sign = [glyph: keyof typeof GLYPHS, tone: Tone, meaning: string];

const SIGNS: Record<Exclude<NoteKind | Fate, "intact" | "flying" | "step">, Sign> = {
  lost: ["cross", "bad", "Lost"],
  dropped: ["cross", "bad", "Dropped by a failed link or node"],
  overflowed: ["full", "bad", "Dropped by a full queue"],
  corrupted: ["bolt", "warn", "Corrupted"],
  collided: ["cross", "bad", "Collided"],
  sendingTimer: ["clock", "warn", "Timer that sent a frame"],
  timer: ["clock", "muted", "Timer"],
  generated: ["plus", "muted", "Message generated"],
  delivered: ["tick", "good", "Message delivered"],
  fault: ["cross", "bad", "Fault"],
  notice: ["dot", "violet", "Other event"],
};

function signFor(kind: NoteKind | Fate): Sign | undefined {
  return SIGNS[kind as keyof typeof SIGNS];
}

export function colourOf(kind: NoteKind | Fate): Colour {
  return COLOURS[signFor(kind)?.[1] ?? "text"];
}

export function drawSign(kind: NoteKind | Fate, cx: number, cy: number): Shape {
  const glyph = signFor(kind)?.[0], colour = colourOf(kind), { surface } = COLOURS;
  if (!glyph) return shape("circle", { cx, cy, r: 3, fill: colour });
  const hollow = kind === "generated";
  const [paper, ink] = hollow ? [surface, colour] : [colour, surface];
  return shape(
    "g",
    { transform: rounded`translate(${cx} ${cy})` },
    shape("circle", { r: hollow ? SIGN_RADIUS - 1 : SIGN_RADIUS, fill: paper, stroke: ink }),
    stroke(GLYPHS[glyph], ink, {
      transform: "scale(.46) translate(-12 -12)",
      ...glyph === "bolt"
        ? { fill: ink, stroke: undefined }
        : { "stroke-width": 3, "stroke-linecap": "round", "stroke-linejoin": "round" },
    }),
  );
}

/** How far along an arrow the sign of its harm goes. */
export function signDistance(fate: Fate, length: number): number {
  return isStopped(fate) ? length : Math.min(0.78 * length, length - 17);
}

/** From the origin along the x axis, and backwards if `way` is -1. */
export function drawShaft(fate: Fate, length: number, way: number, colour: Colour): Shape[] {
  const stopped = isStopped(fate);
  const shaft = stroke(rounded`M0 0H${way * (length - (stopped ? 0 : 6))}`, colour, {
    class: "shaft",
    "stroke-width": 1.6,
    "stroke-dasharray": isHarmed(fate) ? "5 3" : undefined,
  });
  const head = shape("path", {
    d: rounded`M${way * (length - 1)} 0l${way * -9} -4v8z`,
    ...fate === "flying" ? { fill: COLOURS.surface, stroke: colour } : { fill: colour },
  });
  return stopped ? [shaft] : [shaft, head];
}

/** Only for what the diagram has. */
export function keysOf({ frames, notes }: Diagram): Key[] {
  const fates = new Set(frames.flatMap(({ landings }) => landings.map(({ fate }) => fate)));
  const kinds = new Set(notes.flatMap(({ kind }) => kind === "gap" || kind === "step" ? [] : kind));
  const arrows = [...fates].map((fate) => {
    const length = isStopped(fate) ? SAMPLE - SIGN_RADIUS : SAMPLE;
    const sign = isHarmed(fate) ? [drawSign(fate, signDistance(fate, length), 0)] : [];
    return {
      text: signFor(fate)?.[2] ?? (fate === "flying" ? "Still on its way" : "Frame"),
      sample: [...drawShaft(fate, length, 1, COLOURS.rightward), ...sign],
    };
  });
  const signs = [...kinds].map((kind) => ({
    text: signFor(kind)![2],
    sample: [drawSign(kind, SAMPLE - SIGN_RADIUS, 0)],
  }));
  return [...arrows, ...signs];
}
