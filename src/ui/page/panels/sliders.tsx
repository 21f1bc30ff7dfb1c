/**
 * The sliders for what can be changed during a run.
 *
 * @module
 */
import type { JSX } from "preact";
import type { LinkEnd, LinkSettings, NodeSettings } from "../../wire.ts";
import { control } from "../connection.ts";
import { count, duration, size } from "../format.ts";
import { Slider } from "../widgets.tsx";

const GAPS = [10, 100, 1e3, 1e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7, 6e7];
const SIZES = [48, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
const UP_TO_11 = Array.from({ length: 12 }, (_, step) => step);

/** With no `node`, they set every node. */
export function NodeSliders(
  { node, settings }: { node?: number; settings: NodeSettings },
): JSX.Element {
  const { minmessagesize: least, maxmessagesize: most } = settings;
  const setSizes = (least: number, most: number): void =>
    control(
      { action: "set", attribute: "minmessagesize", value: least, node },
      { action: "set", attribute: "maxmessagesize", value: most, node },
    );
  return (
    <>
      <Slider
        label="A message every"
        value={settings.messagerate}
        steps={GAPS}
        describe={duration}
        onChange={(value) => control({ action: "set", attribute: "messagerate", value, node })}
      />
      <Slider
        label="Shortest message"
        value={least}
        steps={SIZES}
        describe={size}
        onChange={(value) => setSizes(value, Math.max(value, most))}
      />
      <Slider
        label="Longest message"
        value={most}
        steps={SIZES}
        describe={size}
        onChange={(value) => setSizes(Math.min(value, least), value)}
      />
    </>
  );
}

const CHANCE = {
  describe: (power: number): string => power === 0 ? "never" : `1 in ${count(2 ** power)}`,
  rank: (power: number): number => power === 0 ? 0 : 2 ** -power,
};
const LINK_SLIDERS = [
  ["probframeloss", "Loss", CHANCE],
  ["probframecorrupt", "Corruption", CHANCE],
  ["costperframe", "Cost per frame", { describe: count }],
  ["costperbyte", "Cost per byte", { describe: count }],
] as const;

/** With no `ends`, they set every link. */
export function LinkSliders(
  { ends, settings }: { ends?: LinkEnd[]; settings: LinkSettings },
): JSX.Element {
  return (
    <>
      {LINK_SLIDERS.map(([attribute, label, scale]) => (
        <Slider
          key={attribute}
          label={label}
          value={settings[attribute]}
          steps={UP_TO_11}
          {...scale}
          onChange={(value) =>
            control(
              ...(ends ?? [{}]).map((end) => ({
                action: "set" as const,
                attribute,
                value,
                ...end,
              })),
            )}
        />
      ))}
    </>
  );
}
