import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { LinkStats } from "../../../core/statistics.ts";
import type { LinkLoad } from "../../../core/traffic.ts";
import { linkSpreadOf } from "../../spread.ts";
import type { LinkDetail, LinkEnd, LinkSettings } from "../../wire.ts";
import { control } from "../connection.ts";
import { percentage } from "../figures/plots.ts";
import { count, counted, size, throughput } from "../format.ts";
import { Menu, Table, Tabs } from "../widgets.tsx";
import { Card, type PanelProps } from "./card.tsx";
import { FrameView } from "./frame_view.tsx";
import { LinkSliders } from "./sliders.tsx";

const TABS = ["Controls", "More", "Statistics"] as const;
const COLUMNS: [string, (stats: LinkStats, now: number) => string][] = [
  ["Sent", ({ txFrames }) => count(txFrames)],
  ["Bytes", ({ txBytes }) => size(txBytes)],
  ["Rate", ({ txBytes }, now) => throughput(txBytes, now)],
  ["Received", ({ rxFrames }) => count(rxFrames)],
  ["Bytes", ({ rxBytes }) => size(rxBytes)],
  ["Corrupted", ({ rxCorrupted }) => count(rxCorrupted)],
  ["Collisions", ({ rxCollisions }) => count(rxCollisions)],
  ["Cost", ({ txCost }) => count(txCost)],
];
const LOAD_COLUMNS: [string, (load: LinkLoad) => string][] = [
  ["Utilisation", ({ utilisation }) => percentage(100 * utilisation)],
  ["Queued", ({ queuedFrames }) => count(queuedFrames)],
  ["Mean queue", ({ meanQueue }) => meanQueue.toFixed(2)],
  ["Peak queue", ({ peakQueue }) => count(peakQueue)],
  ["Drops", ({ drops }) => count(drops)],
];

/** The bar fills at the limit, or with none at the longest that the queue has been. */
function QueueGauge({ name, settings }: { name: string; settings: LinkSettings }): JSX.Element {
  const { queuelimit, load: { queuedFrames, queuedBytes, peakQueue } } = settings;
  const room = queuelimit === "none" ? peakQueue : parseInt(queuelimit);
  const inBytes = queuelimit.endsWith("bytes");
  return (
    <label class="slider">
      <span class="queue-name" title={`Queue at ${name}`}>Queue at {name}</span>
      <progress max={room || 1} value={inBytes ? queuedBytes : queuedFrames} />
      <output>{inBytes ? size(queuedBytes) : counted(queuedFrames, "frame")}</output>
    </label>
  );
}

/** `ends` are the two of a WAN link, the interfaces of a segment, or one interface. */
export function LinkPanel(
  props: PanelProps & { title: string; ends: LinkEnd[]; isSegment: boolean },
): JSX.Element {
  const { title, ends, isSegment, scene, live, playback, onClose } = props;
  const [tab, setTab] = useState<typeof TABS[number]>("Controls");
  /** The one end that the sliders set, or -1 for all. */
  const [side, setSide] = useState(-1);
  const nameOf = ({ node }: LinkEnd): string => scene.nodes[node].name;
  const { type } = scene.nodes[ends[0].node].links[ends[0].link - 1];
  const detailsOf = (some: LinkEnd[]): LinkDetail[] =>
    live.links.filter(({ node, link }) =>
      some.some((end) => end.node === node && end.link === link)
    );
  const details = detailsOf(ends);
  const adjusted = type === "wan" && side >= 0 ? [ends[side]] : ends;
  const known = detailsOf(adjusted).map(({ settings }) => settings);
  const settings = known.length === adjusted.length && linkSpreadOf(known);
  const loadColumns = type === "wan" ? LOAD_COLUMNS : LOAD_COLUMNS.slice(0, 1);
  const failed = ends.filter(({ node, link }) => playback.looks[node].down.includes(link)).length;
  const down = failed === ends.length;
  const act = (action: "sever" | "repair", delay = 0): Parameters<typeof control> =>
    (type === "wan" ? ends.slice(0, 1) : ends).map((end) => ({ action, ...end, delay }));
  return (
    <Card
      icon="link"
      title={title}
      onClose={onClose}
      status={failed > 0 && (
        <span class="badge crashed">{!down && `${failed} of ${ends.length} `}down</span>
      )}
      actions={
        <span class="split">
          <button type="button" onClick={() => control(...act(down ? "repair" : "sever"))}>
            {down ? "Repair" : "Sever"}
          </button>
          <Menu bare label="Timed outages">
            {[10, 60].map((seconds) => (
              <button
                type="button"
                key={seconds}
                onClick={() => control(...act("sever"), ...act("repair", seconds * 1e6))}
              >
                Sever for {seconds} s
              </button>
            ))}
            {failed > 0 && !down && (
              <button type="button" onClick={() => control(...act("repair"))}>Repair all</button>
            )}
          </Menu>
        </span>
      }
    >
      <div class="card-tabs">
        <Tabs names={TABS} current={tab} onChoose={setTab} />
        {type === "wan" && tab !== "Statistics" && (
          <select
            aria-label="Direction"
            value={side}
            onChange={({ currentTarget }) => setSide(Number(currentTarget.value))}
          >
            <option value={-1}>Both ways</option>
            {ends.map((end, index) => (
              <option key={index} value={index}>From {nameOf(end)}</option>
            ))}
          </select>
        )}
      </div>
      <div class="card-body">
        {type === "wan" && <FrameView {...props} />}
        {tab !== "Statistics" && settings && (
          <div class="columns">
            <LinkSliders
              key={side}
              ends={adjusted}
              settings={settings}
              sharesCable={type === "lan" && !isSegment}
              group={tab === "More" ? "more" : "main"}
            />
            {type === "wan" && tab === "Controls" &&
              details.map((end) => (
                <QueueGauge key={end.node} name={nameOf(end)} settings={end.settings} />
              ))}
          </div>
        )}
        {tab === "Statistics" && (
          <Table
            rows={[
              ["Frames", ...COLUMNS.map(([heading]) => heading)],
              ...details.map((end) => [
                nameOf(end),
                ...COLUMNS.map(([, show]) => show(end.stats, live.now)),
              ]),
            ]}
          />
        )}
        {tab === "Statistics" && (
          <Table
            rows={[
              ["Load", ...loadColumns.map(([heading]) => heading)],
              ...details.map((end) => [
                nameOf(end),
                ...loadColumns.map(([, show]) => show(end.settings.load)),
              ]),
            ]}
          />
        )}
      </div>
    </Card>
  );
}
