/**
 * What one slider shows for several nodes or links.
 *
 * @module
 */
import type { LinkSettings, LinkSpread, Spread } from "./wire.ts";

/** One more than this shows that there are others. */
export const MOST_LISTED = 4;

export function spreadOf<Settings extends object>(all: Iterable<Settings>): Spread<Settings> {
  const spread: Spread<Settings> = {};
  for (const settings of all) {
    for (const name in settings) {
      const values = spread[name] ??= [];
      if (values.length <= MOST_LISTED && !values.includes(settings[name])) {
        values.push(settings[name]);
      }
    }
  }
  return spread;
}

/** What only WAN links have is taken only from them. */
export function linkSpreadOf(all: Iterable<LinkSettings>): LinkSpread {
  function* settable(): Generator<Partial<LinkSettings>> {
    for (const { load: _, wan, ...settings } of all) {
      const { probframeloss, probframecorrupt, ber, lossburst } = settings;
      const { bandwidth, costperbyte, costperframe } = settings;
      yield wan
        ? settings
        : { probframeloss, probframecorrupt, ber, lossburst, bandwidth, costperbyte, costperframe };
    }
  }
  return spreadOf(settable()) as LinkSpread;
}
