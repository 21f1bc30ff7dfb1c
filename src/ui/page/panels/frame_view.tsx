/**
 * The frames on one WAN link, as the protocol draws them.
 *
 * @module
 */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { LinkEnd } from "../../wire.ts";
import { fateName, shortened } from "../format.ts";
import {
  drawIcon,
  drawLabel,
  drawLine,
  Labeller,
  type Point,
  useAnimation,
} from "../map/canvas.ts";
import { drawMishap, stageOf } from "../map/traffic.ts";
import type { Flight } from "../playback.ts";
import { cssColour, useTheme } from "../theme.ts";
import type { PanelProps } from "./card.tsx";

const DEFAULT_FIELDS = [{ colour: "gold", width: 30 }];
/** The length of a lane, in the pixels that fields are measured in. */
const FULL_WIDTH = 520;

interface Lane {
  from: Point;
  to: Point;
  /** 1 from left to right, and -1 back. */
  way: number;
}

/** The first field leads. */
function drawFlight(labeller: Labeller, flight: Flight, { from, to, way }: Lane): void {
  const { pen, theme } = labeller;
  const { frame } = flight;
  const { tail, head, opacity, mishap } = stageOf(flight);
  const height = 18 * theme.unit;
  if (flight.shownAt === undefined) {
    pen.globalAlpha = 0.3;
    drawLine(pen, from, { x: from.x + (to.x - from.x) * head, y: from.y }, theme.accent, 6);
    return;
  }
  const fields = frame.fields?.length ? frame.fields : DEFAULT_FIELDS;
  const natural = fields.reduce((total, { width }) => total + width, 0);
  const length = Math.abs(to.x - from.x) * Math.min(natural / FULL_WIDTH, 0.5);
  const back = from.x + (to.x - from.x - way * length) * tail;
  pen.globalAlpha = opacity;
  pen.lineWidth = 1;
  pen.strokeStyle = theme.text;
  pen.setLineDash(mishap === "lost" ? [3, 3] : []);
  let front = back + way * length;
  for (const field of fields) {
    const width = way * field.width * length / natural;
    pen.fillStyle = !mishap
      ? cssColour(field.colour)
      : mishap === "lost"
      ? theme.canvas
      : theme.wire;
    pen.fillRect(front - width, from.y - height / 2, width, height);
    pen.strokeRect(front - width, from.y - height / 2, width, height);
    front -= width;
  }
  pen.setLineDash([]);
  const x = back + way * length / 2;
  if (mishap) drawMishap(pen, theme, mishap, { x, y: from.y }, height * 0.42);
  const label = (frame.label || `${frame.length} B`) + (mishap ? `, ${fateName(mishap)}` : "");
  labeller.draw(label, { x, y: from.y - way * height * 1.05 });
}

export function FrameView(
  { ends, scene, playback }: PanelProps & { ends: LinkEnd[] },
): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useAnimation(canvas, playback, (pen, width, height) => {
    const margin = 68 * theme.unit;
    const down = playback.looks[ends[0].node].down.includes(ends[0].link);
    const lanes = ends.map(({ node }, side) => {
      const way = 1 - 2 * side;
      const [x, y] = [side * width + way * margin, height / 2 - way * 14 * theme.unit];
      const [from, to] = [{ x, y }, { x: width - x, y }];
      const { name, type } = scene.nodes[node];
      drawIcon(
        pen,
        type,
        { x: x - way * margin / 2, y: height / 2 - 8 },
        28 * theme.unit,
        theme.muted,
        1.6,
      );
      drawLabel(pen, theme, shortened(name, 9), {
        x: x - way * margin / 2,
        y: height / 2 + 18 * theme.unit,
      }, 11);
      pen.setLineDash(down ? [5, 6] : []);
      drawLine(pen, from, to, down ? theme.bad : theme.wire, 1.5);
      pen.setLineDash([]);
      for (const dy of [-4, 4]) {
        drawLine(pen, to, { x: to.x - way * 7, y: y + dy }, theme.wire, 1.5);
      }
      return { from, to, way };
    });
    const labeller = new Labeller(pen, theme, 12);
    for (const flight of playback.flights.values()) {
      const { node, link } = flight.frame;
      const lane = lanes[ends.findIndex((end) => end.node === node && end.link === link)];
      if (lane && flight.head >= 0 && flight.progress < 1) {
        drawFlight(labeller, flight, lane);
      }
    }
    pen.globalAlpha = 1;
  });
  return <canvas class="frame-view" ref={canvas} role="img" aria-label="Frames on the link" />;
}
