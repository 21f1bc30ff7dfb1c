import { formatPeriod } from "../../support/period.ts";
import type { Setting } from "../../support/words.ts";
import { chanceOf, type Network } from "../../topology/mod.ts";

/** The circumstances in which a protocol is tried. */
export interface Condition {
  /** Empty for the topology as it is written. */
  name: string;
  settings: Setting[];
}

export const AS_WRITTEN: Condition = { name: "", settings: [] };

/** One frame in 2^2. */
const HARSH = 2;
const BUSIER = 10;
const SOMETIMES = "10%";
const BURST = 4;

function prefixOf(kind: string): string {
  return kind === "wan" ? "" : `${kind}-`;
}

function set(attribute: string, value: string | number): Setting {
  return { name: "set", value: `${attribute}=${value}` };
}

/** Harsher conditions than the network's own, one thing at a time and then all together. */
export function stressesOf({ nodes }: Network): Condition[] {
  const kinds = Map.groupBy(nodes.flatMap(({ links }) => links), ({ type }) => type);
  const worsen = (field: "probFrameLoss" | "probFrameCorrupt"): Setting[] =>
    [...kinds].map(([kind, links]) => {
      const worst = links.reduce((most, link) => Math.max(most, chanceOf(link[field])), 0);
      const name = prefixOf(kind) + field.toLowerCase();
      return set(name, worst > 0.5 ? worst : worst >= 2 ** -HARSH ? 1 : HARSH);
    });
  const gap = nodes.reduce((least, { messageRate }) => Math.min(least, messageRate), Infinity);
  const single = [
    { name: "heavy loss", settings: worsen("probFrameLoss") },
    { name: "heavy corruption", settings: worsen("probFrameCorrupt") },
    {
      name: "heavy traffic",
      settings: [set("messagerate", formatPeriod(Math.ceil(gap / BUSIER)))],
    },
  ];
  const settings = single.flatMap((condition) => condition.settings);
  return [...single, { name: "heavy loss, corruption and traffic", settings }];
}

/** What real links do besides, which a protocol for cnet's links need not expect. */
export function realisticStressesOf({ nodes }: Network): Condition[] {
  const kinds = new Set(nodes.flatMap(({ links }) => links.map(({ type }) => type)));
  const bursts = [...kinds].map(prefixOf).flatMap((prefix) => [
    set(`${prefix}probframeloss`, SOMETIMES),
    set(`${prefix}lossburst`, BURST),
  ]);
  const onWires = [
    { name: "duplication", settings: [set("probframeduplicate", SOMETIMES)] },
    { name: "reordering", settings: [set("probframereorder", SOMETIMES)] },
  ];
  return [{ name: "bursts of loss", settings: bursts }, ...kinds.has("wan") ? onWires : []];
}
