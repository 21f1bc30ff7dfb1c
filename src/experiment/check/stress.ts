import { formatPeriod } from "../../support/period.ts";
import type { Setting } from "../../support/words.ts";
import type { Network } from "../../topology/mod.ts";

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

function set(attribute: string, value: string | number): Setting {
  return { name: "set", value: `${attribute}=${value}` };
}

/** Harsher conditions than the network's own, one thing at a time and then all together. */
export function stressesOf({ nodes }: Network): Condition[] {
  const kinds = Map.groupBy(nodes.flatMap(({ links }) => links), ({ type }) => type);
  const worsen = (field: "probFrameLoss" | "probFrameCorrupt"): Setting[] =>
    [...kinds].map(([kind, links]) => {
      const already = links.some((link) => link[field] > 0 && link[field] <= HARSH);
      return set(`${kind === "wan" ? "" : `${kind}-`}${field.toLowerCase()}`, already ? 1 : HARSH);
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
