import { checkRules } from "./check.ts";
import { Draft } from "./draft.ts";
import type { Network } from "./network.ts";
import type { TopologyOptions } from "./options.ts";
import { defaultsLayer, parseOverrides } from "./overrides.ts";
import { resolve } from "./resolve.ts";
import type { Source, Warn } from "./source.ts";

/** The checked network that `fill` describes, between the defaults and overrides of `options`. */
export function buildNetwork(
  source: Source,
  options: TopologyOptions,
  warn: Warn,
  fill: (draft: Draft) => void,
): Network {
  const overrides = parseOverrides(options.overrides);
  const draft = new Draft(source, defaultsLayer(options.defaults), warn);
  fill(draft);
  const network = resolve(draft, overrides, options);
  checkRules(network, warn, draft);
  return network;
}
