/**
 * Where things are on the map, and what is under the pointer.
 *
 * @module
 */
import type { LinkEnd, Scene } from "../../wire.ts";
import type { Subject } from "../subject.ts";
import { between, type Point } from "./canvas.ts";

const LARGEST_NODE = 19;
const SMALLEST_NODE = 2;
const SPACING_SAMPLE = 200;
const REACH = 8;
/** Up to this many nodes, mobiles that would cover one another are drawn a little apart. */
const MOST_SPREAD = 100;
const SPREADING_ROUNDS = 8;
export const TITLE_SIDES = [{ x: 0, y: 1 }, { x: 0, y: -1 }, { x: 1, y: 0 }, { x: -1, y: 0 }];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** One WAN link, from its lower-numbered end. */
export interface Wire extends LinkEnd {
  peer: number;
  peerLink: number;
}

export function wiresOf({ nodes }: Scene): Wire[] {
  return nodes.flatMap(({ links }, node) =>
    links.flatMap((end, index) =>
      end.type === "wan" && end.peer > node
        ? [{ node, link: index + 1, peer: end.peer, peerLink: end.peerLink }]
        : []
    )
  );
}

/** The interfaces on each segment. */
export function membersOf({ nodes, segments }: Scene): LinkEnd[][] {
  const members = segments.map((): LinkEnd[] => []);
  nodes.forEach(({ links }, node) =>
    links.forEach((end, index) =>
      end.type === "lan" && members[end.segment].push({ node, link: index + 1 })
    )
  );
  return members;
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function distanceToLine(point: Point, from: Point, to: Point): number {
  const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
  const share = Math.max(0, Math.min(1, along / (distance(from, to) ** 2 || 1)));
  return distance(point, between(from, to, share));
}

/** The usual distance from a node to its nearest neighbour, in metres. */
function spacingOf(nodes: Point[]): number {
  const stride = Math.ceil(nodes.length / SPACING_SAMPLE);
  const nearest = nodes.filter((_, index) => index % stride === 0)
    .map((node) =>
      nodes.reduce((least, other) => Math.min(least, distance(node, other) || least), Infinity)
    )
    .sort((a, b) => a - b);
  return nearest[nearest.length >> 1];
}

/** A scene seen through a window that can be panned and zoomed. */
export class Geometry {
  readonly wires: Wire[];
  readonly members: LinkEnd[][];
  /** Pixels per metre. */
  scale = 1;
  /** Where the map's corner is on the screen. */
  origin: Point = { x: 0, y: 0 };
  /** Whether the view still follows the size of its window. */
  fitted = true;
  /** The size of text, relative to the usual. */
  unit = 1;
  readonly #spacing: number;

  constructor(readonly scene: Scene) {
    this.wires = wiresOf(scene);
    this.members = membersOf(scene);
    const roams = scene.nodes.some(({ type }) => type === "mobile");
    const evenly = Math.sqrt(scene.map.width * scene.map.height / scene.nodes.length);
    this.#spacing = roams ? evenly * 0.45 : spacingOf(scene.nodes);
  }

  /** The same view of the next run, unless its map has another size. */
  turnedTo(scene: Scene): Geometry {
    const { scale, origin, fitted, scene: { map } } = this, next = new Geometry(scene);
    const isAlike = map.width === scene.map.width && map.height === scene.map.height;
    return isAlike ? Object.assign(next, { scale, origin, fitted }) : next;
  }

  /** The usual room between nodes, in pixels. */
  get room(): number {
    return this.#spacing * this.scale / this.unit;
  }

  get nodeRadius(): number {
    return Math.max(SMALLEST_NODE, Math.min(LARGEST_NODE, this.room * 0.24)) * this.unit;
  }

  toScreen({ x, y }: Point): Point {
    return { x: this.origin.x + x * this.scale, y: this.origin.y + y * this.scale };
  }

  /** Where to draw the nodes on the screen. */
  spotsOf(places: Point[]): Point[] {
    const spots = places.map((place) => this.toScreen(place));
    const moves = this.scene.nodes.map(({ type }) => Number(type === "mobile"));
    if (spots.length > MOST_SPREAD || !moves.includes(1)) return spots;
    const least = 2.2 * this.nodeRadius;
    for (let round = 0; round < SPREADING_ROUNDS; round++) {
      spots.forEach((a, one) => {
        for (let other = 0; other < one; other++) {
          const [b, movers] = [spots[other], moves[one] + moves[other]];
          const gap = Math.abs(a.x - b.x) < least ? distance(a, b) : least;
          if (gap >= least || movers === 0) continue;
          const angle = gap === 0 ? one : Math.atan2(a.y - b.y, a.x - b.x);
          for (const [spot, way] of [[a, moves[one]], [b, -moves[other]]] as const) {
            spot.x += way * Math.cos(angle) * (least - gap) / movers;
            spot.y += way * Math.sin(angle) * (least - gap) / movers;
          }
        }
      });
    }
    return spots;
  }

  toMap({ x, y }: Point): Point {
    return { x: (x - this.origin.x) / this.scale, y: (y - this.origin.y) / this.scale };
  }

  /** Shows every node, and the whole map if mobiles can roam it. */
  fit(width: number, height: number, picture?: Box): void {
    const { nodes, segments, map } = this.scene;
    const points: Point[] = [...nodes, ...segments];
    const roams = nodes.some(({ type }) => type === "mobile");
    if (roams) points.push({ x: 0, y: 0 }, { x: map.width, y: map.height });
    if (picture) {
      points.push({ x: picture.left, y: picture.top }, { x: picture.right, y: picture.bottom });
    }
    const [left, top, right, bottom] = [Math.min, Math.max].flatMap((pick) =>
      (["x", "y"] as const).map((axis) =>
        points.reduce((most, point) => pick(most, point[axis]), points[0][axis])
      )
    );
    // The outermost nodes need room for their titles, and must be clear of the map's buttons.
    const margins = roams ? [24, 56, 24] : [70, 62, 48];
    const [side, above, below] = margins.map((margin) => margin * this.unit);
    const across = Math.max(width - 2 * side, 40) / (right - left);
    const down = Math.max(height - above - below, 40) / (bottom - top);
    this.scale = Math.min(across, down, 480 * this.unit / this.#spacing) || 1;
    this.origin = {
      x: (width - (left + right) * this.scale) / 2,
      y: (height + above - below - (top + bottom) * this.scale) / 2,
    };
  }

  pan(dx: number, dy: number): void {
    this.fitted = false;
    this.origin = { x: this.origin.x + dx, y: this.origin.y + dy };
  }

  zoom(factor: number, about: Point): void {
    const fixed = this.toMap(about);
    this.scale = Math.max(1e-6, Math.min(1e3, this.scale * factor));
    const moved = this.toScreen(fixed);
    this.pan(about.x - moved.x, about.y - moved.y);
  }

  /** The direction from a node in which no link would run through its title. */
  titleSideOf(node: number): Point {
    const { nodes, segments } = this.scene;
    const here = nodes[node];
    const ways = here.links.flatMap((end) => {
      if (end.type === "wlan") return [];
      const there = end.type === "wan"
        ? nodes[end.peer]
        : { x: here.x, y: segments[end.segment].y };
      const length = distance(here, there) || 1;
      return [{ x: (there.x - here.x) / length, y: (there.y - here.y) / length }];
    });
    const isFree = (side: Point): boolean =>
      ways.every(({ x, y }) => x * side.x + y * side.y < (side.x === 0 ? 0.5 : 0.9));
    return TITLE_SIDES.find(isFree) ?? TITLE_SIDES[0];
  }

  /** The two ends of a segment's cable on the screen, given where the nodes are. */
  cableOf(segment: number, spots: Point[]): [Point, Point] {
    const { x, y } = this.toScreen(this.scene.segments[segment]);
    const taps = this.members[segment].map(({ node }) => spots[node].x);
    const overhang = this.nodeRadius * 1.2;
    if (taps.length === 0) taps.push(x);
    return [{ x: Math.min(...taps) - overhang, y }, { x: Math.max(...taps) + overhang, y }];
  }

  subjectAt(point: Point, spots: Point[]): Subject | undefined {
    let best: Subject | undefined;
    let least = REACH;
    const consider = (subject: Subject, gap: number): void => {
      if (gap < least) [best, least] = [subject, gap];
    };
    spots.forEach((spot, node) =>
      consider({ kind: "node", node }, distance(point, spot) - this.nodeRadius)
    );
    if (least < 2 || !this.scene.map.drawLinks) return best;
    for (const { node, link, peer } of this.wires) {
      consider({ kind: "link", node, link }, distanceToLine(point, spots[node], spots[peer]));
    }
    this.members.forEach((members, segment) => {
      const cable = this.cableOf(segment, spots);
      consider({ kind: "segment", segment }, distanceToLine(point, ...cable));
      for (const { node, link } of members) {
        const tap = { x: spots[node].x, y: cable[0].y };
        consider({ kind: "link", node, link }, distanceToLine(point, spots[node], tap) + 2);
      }
    });
    return best;
  }
}
