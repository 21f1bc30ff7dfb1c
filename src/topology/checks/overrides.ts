/**
 * Finds the overrides that change nothing in a network.
 *
 * @module
 */
import { ATTRIBUTES } from "../attributes/attributes.ts";
import type { Layer } from "../attributes/settings.ts";
import type { Network } from "../network.ts";
import { LINK_KINDS } from "../text/keywords.ts";

/** Attributes that matter only where another is set: its field, and its name. */
const DEPENDENCIES: Record<string, [key: string, name: string]> = {
  lossBurst: ["probFrameLoss", "probframeloss"],
  reorderDelay: ["probFrameReorder", "probframereorder"],
  mttr: ["mtbf", "the time between failures"],
};

function reasonFor(
  { attribute: { scope, key } }: Layer[number],
  { nodes }: Network,
): string | undefined {
  if (scope === "ignored") return "denet has no use for it";
  if (scope === "file" || scope === "map") return undefined;
  const all = nodes.flatMap(({ links }) => links);
  const kind = scope === "radio" ? "wlan" : scope === "segment" ? "lan" : scope;
  const holders: object[] = kind === "node" ? nodes : all.filter(({ type }) => type === kind);
  if (holders.length === 0) {
    const others = LINK_KINDS.filter((other) => all.some(({ type }) => type === other))
      .flatMap((other) => ATTRIBUTES[other].find((one) => one.key === key)?.name ?? []);
    return `there are no ${kind.toUpperCase()} links${
      others.length > 0 ? `; did you mean ${others.join(" or ")}?` : ""
    }`;
  }
  if (key === "propagationDelay" && kind !== "wan") {
    return `on a ${kind.toUpperCase()} the delay comes from ${
      kind === "lan" ? "slottime" : "the distance"
    }`;
  }
  const [needed, name] = DEPENDENCIES[key] ?? [];
  return needed && !holders.some((holder) => Reflect.get(holder, needed))
    ? `${name} is not set`
    : undefined;
}

export function idleOverrides(overrides: Layer, network: Network): string[] {
  return overrides.flatMap((setting) => {
    const reason = reasonFor(setting, network);
    return reason ? `setting ${setting.attribute.name} changes nothing: ${reason}` : [];
  });
}
