/**
 * The sliders for what can be changed during a run.
 *
 * @module
 */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SetControl } from "../../../engine/controls/settables.ts";
import type { QueueLimit } from "../../../topology/network.ts";
import type { LinkSettings } from "../../figures/wire.ts";
import type { LinkEnd, NodeSettings } from "../../wire.ts";
import { control } from "../connection.ts";
import { bitRate, count, counted, duration, size } from "../format.ts";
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

type Numeric = Exclude<keyof LinkSettings, "load" | "wan" | "queuelimit">;

/** What a link is like, and what else can go wrong on it or be charged for. */
const GROUPS = {
  main: [
    ["probframeloss", "Loss", CHANCE],
    ["probframecorrupt", "Corruption", CHANCE],
    ["bandwidth", "Bandwidth", RATE],
    ["propagationdelay", "Delay", DELAY, "wan"],
  ],
  more: [
    ["lossburst", "Mean burst", BURST],
    ["probframeduplicate", "Duplication", CHANCE, "wan"],
    ["probframereorder", "Reordering", CHANCE, "wan"],
    ["reorderdelay", "Late by up to", LATENESS, "wan"],
    ["costperframe", "Cost per frame", COST],
    ["costperbyte", "Cost per byte", COST],
  ],
} satisfies Record<string, [Numeric, label: string, Scale, only?: "wan"][]>;

interface LinkSlidersProps {
  /** With none, they set every link. */
  ends?: LinkEnd[];
  settings: LinkSettings;
  /** Default: all of them. */
  group?: keyof typeof GROUPS;
}

/** It keeps to the unit that the limit last had. */
function QueueSlider(
  { limit, onChange }: { limit: QueueLimit; onChange(to: QueueLimit): void },
): JSX.Element {
  const [inBytes, setInBytes] = useState(limit.endsWith("bytes"));
  if (limit !== "none" && limit.endsWith("bytes") !== inBytes) setInBytes(!inBytes);
  return (
    <Slider
      key={inBytes}
      label="Queue limit"
      value={limit === "none" ? Infinity : parseInt(limit)}
      steps={inBytes ? QUEUES.map((step) => step * 1024) : QUEUES}
      describe={(room) =>
        room === Infinity ? "none" : inBytes ? size(room) : counted(room, "frame")}
      rank={(room) => Math.min(room, Number.MAX_VALUE)}
      onChange={(room) =>
        onChange(room === Infinity ? "none" : `${room}${inBytes ? "bytes" : "frames"}`)}
    />
  );
}

export function LinkSliders({ ends, settings, group }: LinkSlidersProps): JSX.Element {
  const set = (setting: SetControl): void =>
    control(...(ends ?? [{}]).map((end) => ({ ...setting, ...end })));
  const slidersOf = (name: keyof typeof GROUPS): JSX.Element[] =>
    GROUPS[name].filter((row) => settings.wan || row[3] !== "wan").map((
      [attribute, label, scale],
    ) => (
      <Slider
        key={attribute}
        label={label}
        value={settings[attribute]}
        {...scale}
        onChange={(value) => set({ action: "set", attribute, value })}
      />
    ));
  return (
    <>
      {group !== "more" && slidersOf("main")}
      {group !== "more" && settings.wan && (
        <QueueSlider
          limit={settings.queuelimit}
          onChange={(value) => set({ action: "set", attribute: "queuelimit", value })}
        />
      )}
      {group !== "main" && slidersOf("more")}
    </>
  );
}
