/**
 * The sliders for what can be changed during a run.
 *
 * @module
 */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { SetControl } from "../../../engine/controls/settables.ts";
import type { QueueLimit } from "../../../topology/network.ts";
import type { LinkEnd, LinkSpread, NodeSettings, Spread } from "../../wire.ts";
import { control } from "../connection.ts";
import { bitRate, count, counted, duration, size } from "../format.ts";
import type { Chooser } from "../choice.ts";
import { Slider } from "../slider.tsx";

const GAPS = [10, 100, 1e3, 1e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7, 6e7];
const SIZES = [48, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
const UP_TO_11 = Array.from({ length: 12 }, (_, step) => step);

const OF_NODES = [
  ["messagerate", "A message every", GAPS, duration],
  ["minmessagesize", "Shortest message", SIZES, size],
  ["maxmessagesize", "Longest message", SIZES, size],
] as const;

/** With no `node`, they set every node. */
export function NodeSliders(
  { node, settings }: { node?: number; settings: Spread<NodeSettings> },
): JSX.Element {
  return (
    <>
      {OF_NODES.map(([attribute, label, steps, describe]) => (
        <Slider
          key={attribute}
          {...{ label, steps, describe }}
          values={settings[attribute]!}
          onChange={(value) => control({ action: "set", attribute, value, node })}
        />
      ))}
    </>
  );
}

interface Scale {
  steps: number[];
  describe(value: number): string;
  rank?(value: number): number;
}

/** A whole number n means 1 in 2^n, and a fraction is the chance itself. */
const CHANCE: Scale = {
  steps: [...UP_TO_11, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2],
  describe: (value) =>
    value === 0
      ? "never"
      : value < 1
      ? `${+(100 * value).toPrecision(3)}%`
      : `1 in ${count(2 ** value)}`,
  rank: (value) => value < 1 ? value : 2 ** -value,
};
const BIT_ERRORS: Scale = {
  steps: [0, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3],
  describe: (rate) => rate === 0 ? "never" : rate.toExponential(1).replace(".0e", "e"),
};
const COST: Scale = { steps: UP_TO_11, describe: count };
const RATE: Scale = {
  steps: [9600, 56e3, 128e3, 256e3, 512e3, 1e6, 2e6, 5e6, 1e7, 1e8, 1e9],
  describe: bitRate,
};
const DELAY: Scale = {
  steps: [100, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 2e6],
  describe: duration,
};
const BURST: Scale = {
  steps: [0, 2, 3, 4, 6, 8, 12, 16, 32],
  describe: (frames) => frames === 0 ? "none" : `${+frames.toPrecision(3)} frames`,
};
const LATENESS: Scale = {
  steps: [0, ...DELAY.steps],
  describe: (delay) => delay === 0 ? "round trip" : duration(delay),
};
const QUEUES = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, Infinity];

type Numeric = Exclude<keyof LinkSpread, "queuelimit">;

/** What a link is like, and what else can go wrong on it or be charged for. */
const GROUPS = {
  main: [
    ["probframeloss", "Loss", CHANCE],
    ["probframecorrupt", "Corruption", CHANCE],
    ["bandwidth", "Bandwidth", RATE],
    ["propagationdelay", "Delay", DELAY],
  ],
  more: [
    ["ber", "Bit errors", BIT_ERRORS],
    ["lossburst", "Mean burst", BURST],
    ["probframeduplicate", "Duplication", CHANCE],
    ["probframereorder", "Reordering", CHANCE],
    ["reorderdelay", "Late by up to", LATENESS],
    ["costperframe", "Cost per frame", COST],
    ["costperbyte", "Cost per byte", COST],
  ],
} satisfies Record<string, [Numeric, label: string, Scale][]>;

interface LinkSlidersProps {
  /** With none, they set every link. */
  ends?: LinkEnd[];
  settings: LinkSpread;
  /** Default: all of them. */
  group?: keyof typeof GROUPS;
  /** Whether it is one interface of a LAN, which has no bandwidth of its own. */
  sharesCable?: boolean;
}

/** It keeps to the unit that the limits last had. Those in the other unit are off its scale. */
function QueueSlider(
  { limits, onChange }: { limits: QueueLimit[]; onChange: Chooser<QueueLimit> },
): JSX.Element {
  const unit = useRef("frames");
  const units = limits.flatMap((limit) => /bytes|frames/.exec(limit) ?? []);
  if (units.length > 0 && !units.includes(unit.current)) unit.current = units[0];
  const scale = QUEUES.map((room): QueueLimit =>
    room === Infinity ? "none" : unit.current === "bytes" ? `${room * 1024}bytes` : `${room}frames`
  );
  const rank = (limit: QueueLimit): number =>
    limit === "none"
      ? Number.MAX_VALUE
      : parseInt(limit) + (limit.endsWith(unit.current) ? 0 : 2 ** 32);
  return (
    <Slider
      key={unit.current}
      label="Queue limit"
      values={limits}
      steps={scale}
      describe={(limit) =>
        limit === "none"
          ? limit
          : limit.endsWith("bytes")
          ? size(parseInt(limit))
          : counted(parseInt(limit), "frame")}
      {...{ rank, onChange }}
    />
  );
}

export function LinkSliders({ ends, settings, group, sharesCable }: LinkSlidersProps): JSX.Element {
  const set = (setting: SetControl): Promise<boolean> =>
    control(...(ends ?? [{}]).map((end) => ({ ...setting, ...end })));
  const slidersOf = (name: keyof typeof GROUPS): JSX.Element[] =>
    GROUPS[name].filter(([attribute]) => settings[attribute]).map(([attribute, label, scale]) => (
      <Slider
        key={attribute}
        label={sharesCable && attribute === "bandwidth" ? "Segment's bandwidth" : label}
        values={settings[attribute]!}
        {...scale}
        onChange={(value) => set({ action: "set", attribute, value })}
      />
    ));
  return (
    <>
      {group !== "more" && slidersOf("main")}
      {group !== "more" && settings.queuelimit && (
        <QueueSlider
          limits={settings.queuelimit}
          onChange={(value) => set({ action: "set", attribute: "queuelimit", value })}
        />
      )}
      {group === "main" && settings.ber!.some(Boolean) && (
        <p class="note">Bit errors, under More, corrupt frames too.</p>
      )}
      {group !== "main" && slidersOf("more")}
    </>
  );
}
