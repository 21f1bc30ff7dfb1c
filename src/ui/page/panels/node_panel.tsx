import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import {
  type NodeDetail,
  type Reception,
  type Scene,
  type SceneLink,
  SIGNAL_BARS,
} from "../../wire.ts";
import { spreadOf } from "../../spread.ts";
import { control, sendAndSee } from "../connection.ts";
import { count, size, throughput } from "../format.ts";
import { isAtBottom } from "../pager.tsx";
import { endsOfLink } from "../subject.ts";
import { cssColour } from "../theme.ts";
import { Check, Menu, Table, Tabs } from "../widgets.tsx";
import { Card, type PanelProps } from "./card.tsx";
import { NodeSliders } from "./sliders.tsx";
import { VariablesView } from "./variables.tsx";

const TABS = ["Output", "Variables", "Statistics", "Settings"] as const;
const STATES = {
  unbooted: "not started",
  paused: "paused",
  underRepair: "under repair",
  crashed: "crashed",
};

function Console(
  { detail: { node, text, buttons }, hasKeyboard }: { detail: NodeDetail; hasKeyboard: boolean },
): JSX.Element {
  const output = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  useLayoutEffect(() => {
    if (following.current) output.current!.scrollTop = output.current!.scrollHeight;
  }, [text]);
  const type = async (
    { key, isComposing, currentTarget: input }: KeyboardEvent & { currentTarget: HTMLInputElement },
  ): Promise<void> => {
    if (key !== "Enter" || isComposing || input.value === "") return;
    const line = input.value;
    // The next line may be begun before this one is answered.
    input.value = "";
    if (!await control({ action: "type", node, text: line })) input.value = line + input.value;
  };
  return (
    <div class="console">
      <pre
        ref={output}
        tabIndex={0}
        aria-label="Output"
        onScroll={() => following.current = isAtBottom(output.current!)}
      >{text}</pre>
      {hasKeyboard && (
        <input aria-label="Keyboard" placeholder="Type a line and press Enter" onKeyDown={type} />
      )}
      <div class="debug-buttons">
        {buttons.map((label, button) => (
          <button
            type="button"
            key={button}
            class={label ? undefined : "unlabelled"}
            title={label || `Debug button ${button}`}
            aria-label={label || `Debug button ${button}`}
            onClick={() => control({ action: "press", node, button })}
          >
            {label || button}
          </button>
        ))}
      </div>
    </div>
  );
}

function destinationOf(end: SceneLink, { nodes, segments }: Scene): string {
  if (end.type === "wan") return `to ${nodes[end.peer].name}`;
  return end.type === "lan" ? `on ${segments[end.segment].name}` : "wireless";
}

function Figures(
  { detail, scene, live, onOpen }: PanelProps & { detail: NodeDetail },
): JSX.Element {
  const { node, stats, charge, bootedAt } = detail;
  const amounts = (
    messages: number,
    bytes: number,
  ): string[] => [count(messages), size(bytes), throughput(bytes, live.now - bootedAt)];
  const { type, address, links } = scene.nodes[node];
  const hasMessages = type === "host" || type === "mobile";
  return (
    <div class="card-body columns">
      <Table
        rows={[
          ["Since its reboot", "Count", "Bytes", "Rate"],
          ...hasMessages
            ? [
              ["Messages generated", ...amounts(stats.messagesGenerated, stats.bytesGenerated)],
              ["Messages received", ...amounts(stats.messagesReceived, stats.bytesReceived)],
            ]
            : [],
          ["Events", count(stats.events), "", ""],
          ["Failed calls", count(stats.errors), "", ""],
        ]}
      />
      <div>
        <p class="note">
          Node {node}, address {address}
          {type === "mobile" && `, battery ${charge.toFixed(1)} mAh`}
        </p>
        <div class="chips">
          {links.map((end, index) => (
            <button
              type="button"
              key={index}
              onClick={() =>
                onOpen({ kind: "link", ...endsOfLink(scene, { node, link: index + 1 })[0] })}
            >
              Link {index + 1} {destinationOf(end, scene)}
            </button>
          ))}
        </div>
      </div>
    </div>
  );
}

function SignalBars({ bars, from, scene }: Reception & { scene: Scene }): JSX.Element {
  const source = from === undefined ? "no radio in range" : `from ${scene.nodes[from].name}`;
  const label = `Signal ${bars} of ${SIGNAL_BARS}, ${source}`;
  return (
    <span class="signal" role="img" aria-label={label} title={label}>
      {Array.from(
        { length: SIGNAL_BARS },
        (_, bar) => (
          <i
            key={bar}
            class={bar < bars ? "on" : undefined}
            style={{ height: `${100 * (bar + 2) / (SIGNAL_BARS + 1)}%` }}
          />
        ),
      )}
    </span>
  );
}

function Actions(
  { node, alive, isCutOff }: { node: number; alive: boolean; isCutOff: boolean },
): JSX.Element {
  return (
    <Menu label="Actions">
      <button type="button" onClick={() => control({ action: "reboot", node })}>Reboot</button>
      <button type="button" disabled={!alive} onClick={() => control({ action: "restart", node })}>
        Shut down, then reboot
      </button>
      <button type="button" disabled={!alive} onClick={() => control({ action: "crash", node })}>
        Crash
      </button>
      {[10, 60].map((seconds) => (
        <button
          type="button"
          key={seconds}
          disabled={!alive}
          onClick={() => control({ action: "pause", node, duration: seconds * 1e6 })}
        >
          Pause for {seconds} s
        </button>
      ))}
      <button type="button" onClick={() => control({ action: "cutOff", node })} disabled={isCutOff}>
        Cut off from the rest
      </button>
      <button type="button" onClick={() => control({ action: "heal" })}>Heal the partition</button>
    </Menu>
  );
}

export function NodePanel(props: PanelProps & { node: number; isSuspect: boolean }): JSX.Element {
  const { node, isSuspect, scene, live, playback, onClose } = props;
  const [tab, setTab] = useState<typeof TABS[number]>("Output");
  useLayoutEffect(() => void (isSuspect && setTab("Variables")), [isSuspect]);
  const { name, type } = scene.nodes[node];
  const { state, leds } = playback.looks[node];
  const detail = live.nodes.find((detail) => detail.node === node);
  const hasApplication = type === "host" || type === "mobile";
  return (
    <Card
      icon={type}
      title={name}
      onClose={onClose}
      status={
        <>
          {detail?.reception && <SignalBars {...detail.reception} scene={scene} />}
          {state !== "running" && <span class={`badge ${state}`}>{STATES[state]}</span>}
          {detail?.isolation && <span class="badge crashed">{detail.isolation}</span>}
        </>
      }
      actions={
        <Actions
          node={node}
          alive={state !== "crashed" && state !== "underRepair"}
          isCutOff={detail?.isolation === "cut off"}
        />
      }
    >
      <div class="card-tabs">
        <Tabs names={TABS} current={tab} onChoose={setTab} />
        <span class="leds">
          {leds.map((colour, led) => (
            <i
              key={led}
              title={`LED ${led}: ${colour || "off"}`}
              class={colour ? "on" : undefined}
              style={{ backgroundColor: colour && cssColour(colour) }}
            />
          ))}
        </span>
      </div>
      {detail && tab === "Output" && <Console detail={detail} hasKeyboard={hasApplication} />}
      {tab === "Variables" && <VariablesView {...props} />}
      {detail && tab === "Statistics" && <Figures {...props} detail={detail} />}
      {detail && tab === "Settings" && (
        <div class="card-body">
          {hasApplication && <NodeSliders node={node} settings={spreadOf([detail.settings])} />}
          <div class="chips">
            <Check
              label="Trace events"
              checked={detail.settings.trace !== 0}
              onChange={(on) =>
                control({ action: "set", attribute: "trace", value: Number(on), node })}
            />
            <Check
              label="Quiet"
              checked={detail.quiet}
              onChange={(quiet) => sendAndSee({ type: "quiet", node, quiet })}
            />
          </div>
        </div>
      )}
    </Card>
  );
}
