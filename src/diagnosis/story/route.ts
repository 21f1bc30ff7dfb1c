/**
 * The way that one byte of a message went.
 *
 * @module
 */
import { listOf } from "../../support/formats.ts";
import { hopsFrom } from "../paths.ts";
import {
  carries,
  type Episode,
  isIntact,
  type Message,
  type Write,
} from "../recording/recording.ts";
import { type Clues, often } from "./clues.ts";

export class Route {
  /** The frames that held it. */
  readonly writes: Write[];
  /** Their intact arrivals, in order. On a shared medium, only those at nodes that took part. */
  readonly arrivals: Episode[];
  readonly #hops: Map<number, number>;
  readonly #arrivalsAt: Map<number, Episode[]>;

  constructor(readonly clues: Clues, readonly message: Message, readonly byte: number) {
    this.writes = message.writes.filter((write) => carries(write, message, byte));
    const parties = new Set([message.destination, ...this.writes.map(({ node }) => node)]);
    this.arrivals = this.writes.flatMap(({ receiver, arrivals }) =>
      arrivals.filter((one) => isIntact(one) && (receiver !== undefined || parties.has(one.node)))
    ).sort((a, b) => a.order - b.order);
    this.#arrivalsAt = Map.groupBy(this.arrivals, ({ node }) => node);
    this.#hops = hopsFrom(clues.scenario.network, message.destination);
  }

  /** How many hops a node is from the destination. */
  distance(node: number): number {
    return this.#hops.get(node) ?? Infinity;
  }

  copiesAt(node: number): Episode[] {
    return this.#arrivalsAt.get(node) ?? [];
  }

  writesBy(node: number): Write[] {
    return this.writes.filter((write) => write.node === node);
  }

  /** The arrival that a frame passes on: the one that was being handled, or else the latest. */
  originOf({ node, episode }: Write): Episode | undefined {
    const copies = this.copiesAt(node);
    if (copies.includes(episode)) return episode;
    // What a source sends by itself is its own copy.
    return node === this.message.source
      ? undefined
      : copies.findLast(({ order }) => order < episode.order);
  }

  /** The frames that led to this one, from the source's on. */
  lineageOf(write: Write): Write[] {
    const lineage = [write];
    for (let origin; (origin = this.originOf(lineage.at(-1)!));) {
      lineage.push(origin.arrival!.write!);
    }
    return lineage.reverse();
  }

  /** Whether any node sent it more ways than one. */
  get isFlooded(): boolean {
    const byNode = Map.groupBy(this.writes, ({ node }) => node);
    return byNode.values().some((writes) => writes.some(({ link }) => link !== writes[0].link));
  }

  /** Where it ended up. Of flooded copies, only the one that came nearest matters. */
  get holder(): number {
    const { source } = this.message;
    const nodes = [source, ...this.arrivals.map(({ node }) => node)];
    const isEnd = (node: number): boolean =>
      this.writesBy(node).every(({ arrivals }) => !arrivals.some(isIntact));
    const ends = this.isFlooded ? [] : nodes.filter(isEnd);
    return (ends.length > 0 ? ends : nodes).reduce((a, b) =>
      this.distance(b) < this.distance(a) ? b : a
    );
  }

  /** The circle that it went round more than once, with the frames of its whole way. */
  get loop(): { words: string; lineage: Write[] } | undefined {
    const depths = new Map<Write | undefined, number>();
    for (const write of this.writes) {
      depths.set(write, (depths.get(this.originOf(write)?.arrival?.write) ?? 0) + 1);
    }
    const deepest = this.writes.reduce(
      (a, b) => depths.get(b)! > depths.get(a)! ? b : a,
      this.writes[0],
    );
    const lineage = deepest ? this.lineageOf(deepest) : [];
    const nodes = lineage.map(({ node }) => node);
    const [visits = []] = [...Map.groupBy(nodes.keys(), (at) => nodes[at]).values()]
      .sort((a, b) => b.length - a.length);
    if (visits.length < 3) return undefined;
    const names = [...new Set(nodes.slice(visits[0], visits.at(-1)))].map((node) =>
      this.clues.name(node)
    );
    const way = names.length === 2 ? "back and forth between" : "round";
    return { words: `${way} ${listOf(names)}${often(visits.length - 1)}`, lineage };
  }
}
