/**
 * Drawing that the map and the link panel share.
 *
 * @module
 */
import type { RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Frame } from "../../wire.ts";
import { type IconName, ICONS } from "../icons.tsx";
import type { Playback } from "../playback.ts";
import { cssColour, type Theme } from "../theme.ts";

export type Pen = CanvasRenderingContext2D;

export interface Point {
  x: number;
  y: number;
}

const paths = new Map<IconName, Path2D>();

export function drawIcon(
  pen: Pen,
  name: IconName,
  { x, y }: Point,
  size: number,
  colour: string,
  weight = 2,
): void {
  if (!paths.has(name)) paths.set(name, new Path2D(ICONS[name]));
  pen.save();
  pen.translate(x - size / 2, y - size / 2);
  pen.scale(size / 24, size / 24);
  pen.strokeStyle = pen.fillStyle = colour;
  pen.lineWidth = weight;
  if (name === "bolt") pen.fill(paths.get(name)!);
  else pen.stroke(paths.get(name)!);
  pen.restore();
}

/** An icon on a disc of colour. */
export function drawBadge(
  pen: Pen,
  theme: Theme,
  name: IconName,
  at: Point,
  radius: number,
  colour: string,
): void {
  pen.beginPath();
  pen.arc(at.x, at.y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
  drawIcon(pen, name, at, radius * 1.5, theme.surface, 3.5);
}

function fontOf({ unit, font }: Theme, size: number): string {
  return `500 ${size * unit}px ${font}`;
}

/** Centred text, with a halo so that it can be read over anything. */
export function drawLabel(
  pen: Pen,
  theme: Theme,
  text: string,
  { x, y }: Point,
  size: number,
  colour = theme.text,
): void {
  pen.font = fontOf(theme, size);
  pen.lineWidth = 4;
  pen.strokeStyle = theme.canvas;
  pen.strokeText(text, x, y);
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/** The side of the squares by which what is taken is looked up, in pixels. */
const CELL = 64;

/** What is already taken in one painting. */
export class Space {
  readonly #cells = new Map<number, (Point & { width: number; height: number })[]>();

  take(centre: Point, width: number, height: number): void {
    for (const cell of this.#cellsUnder(centre, width, height)) {
      if (!this.#cells.has(cell)) this.#cells.set(cell, []);
      this.#cells.get(cell)!.push({ ...centre, width, height });
    }
  }

  isFree(centre: Point, width: number, height: number): boolean {
    return this.#cellsUnder(centre, width, height).every((cell) =>
      !this.#cells.get(cell)?.some((other) =>
        2 * Math.abs(other.x - centre.x) < other.width + width &&
        2 * Math.abs(other.y - centre.y) < other.height + height
      )
    );
  }

  #cellsUnder({ x, y }: Point, width: number, height: number): number[] {
    const cells: number[] = [];
    for (let across = Math.floor((x - width / 2) / CELL); across * CELL < x + width / 2; across++) {
      for (let down = Math.floor((y - height / 2) / CELL); down * CELL < y + height / 2; down++) {
        cells.push(across * 2 ** 12 + down);
      }
    }
    return cells;
  }
}

/** Places labels of one size, leaving out any that would cover something. */
export class Labeller {
  constructor(
    readonly pen: Pen,
    readonly theme: Theme,
    readonly size: number,
    readonly space = new Space(),
  ) {}

  widthOf(text: string): number {
    this.pen.font = fontOf(this.theme, this.size);
    return this.pen.measureText(text).width;
  }

  /** Takes the first of the places that is free. */
  place(text: string, places: Point[]): Point | undefined {
    const [width, height] = [this.widthOf(text) + 4, this.size * this.theme.unit];
    const place = places.find((place) => this.space.isFree(place, width, height));
    if (place) this.space.take(place, width, height);
    return place;
  }

  draw(text: string, ...places: Point[]): void {
    const place = this.place(text, places);
    if (place) drawLabel(this.pen, this.theme, text, place, this.size);
  }
}

export function drawLine(pen: Pen, from: Point, to: Point, colour: string, width: number): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function colourOf(frame: Frame, theme: Theme): string {
  return frame.fields?.length ? cssColour(frame.fields[0].colour) : theme.accent;
}

/** Paints a canvas whenever the playback moves or the component renders. Returns a way to ask for more. */
export function useAnimation(
  ref: RefObject<HTMLCanvasElement | null>,
  playback: Playback,
  paint: (pen: Pen, width: number, height: number) => void,
): () => void {
  const state = useRef({ playback, paint, painted: "" }).current;
  Object.assign(state, { playback, paint, painted: "" });
  useEffect(() => {
    const canvas = ref.current!;
    const pen = canvas.getContext("2d")!;
    let request = requestAnimationFrame(function frame(time: number): void {
      request = requestAnimationFrame(frame);
      state.playback.tick(time);
      const { clientWidth: width, clientHeight: height } = canvas;
      const picture = `${state.playback.version} ${width} ${height} ${devicePixelRatio}`;
      if (picture === state.painted) return;
      state.painted = picture;
      const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
      if (canvas.width !== across || canvas.height !== down) {
        Object.assign(canvas, { width: across, height: down });
      }
      pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      pen.clearRect(0, 0, width, height);
      pen.lineCap = pen.lineJoin = "round";
      pen.textAlign = "center";
      pen.textBaseline = "middle";
      state.paint(pen, width, height);
    });
    return () => cancelAnimationFrame(request);
  }, []);
  return () => void (state.painted = "");
}
