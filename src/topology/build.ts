import { checkRules } from "./checks/check.ts";
import { idleOverrides } from "./checks/overrides.ts";
import { Draft } from "./parser/draft.ts";
import type { Network } from "./network.ts";
import type { TopologyOptions } from "./options.ts";
import { defaultsLayer, parseOverrides } from "./attributes/overrides.ts";
import { resolve } from "./parser/resolve.ts";
import type { Source, Warn } from "./text/source.ts";

/** The checked network that `fill` describes, between the defaults and overrides of `options`. */
export function buildNetwork(
  source: Source,
  options: TopologyOptions,
  warn: Warn,
  fill: (draft: Draft) => void,
): Network {
  const overrides = parseOverrides(
    options.overrides,
    (message) => warn(() => `*** warning: ${message()}`),
  );
  const draft = new Draft(source, defaultsLayer(options.defaults), warn);
  fill(draft);
  const network = resolve(draft, overrides, options);
  checkRules(network, warn, draft);
  for (const notice of idleOverrides(overrides.layer, network)) {
    options.onWarning?.(`*** warning: ${notice}`);
  }
  return network;
}
