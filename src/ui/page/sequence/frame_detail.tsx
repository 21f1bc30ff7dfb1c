import type { JSX } from "preact";
import type { FrameContents, Scene } from "../../wire.ts";
import { counted, seconds } from "../format.ts";
import { TraceText } from "../trace_text.tsx";
import { IconButton } from "../widgets.tsx";

function hexDump(hex: string): string {
  return (hex.match(/.{1,32}/g) ?? []).map((row, index) => {
    const bytes = row.match(/../g)!;
    const text = bytes.map((byte) => String.fromCharCode(parseInt(byte, 16))).join("");
    const offset = (index * 16).toString(16).padStart(4, "0");
    return `${offset}  ${bytes.join(" ").padEnd(47)}  ${text.replace(/[^ -~]/g, "·")}`;
  }).join("\n");
}

export function FrameDetail(
  { contents: { frame, hex, trace }, scene, now, onClose }: {
    contents: FrameContents;
    scene: Scene;
    now: number;
    onClose(): void;
  },
): JSX.Element {
  const { node, link, length, time, receiver, fate, label, arrivals, due } = frame;
  const nameOf = (node: number): string => scene.nodes[node].name;
  const outcomes = Map.groupBy(arrivals, ({ fate }) => fate);
  const heard = [...outcomes].map(([fate, all]) =>
    `${fate} at ${
      all.length > 3 ? counted(all.length, "node") : all.map(({ node }) => nameOf(node)).join(", ")
    }`
  );
  const unheard = (due ?? frame.end) > now
    ? "on its way"
    : fate === "intact"
    ? "heard by no one"
    : fate;
  return (
    <section class="frame-detail" aria-label="Frame">
      <header>
        <h2>{label || "Frame"}</h2>
        <span class="note">
          {nameOf(node)}
          {receiver !== undefined && ` to ${nameOf(receiver)}`}, link {link}, at {seconds(time)} s;
          {" "}
          {heard.join("; ") || unheard}
        </span>
        <span class="spacer" />
        <IconButton icon="cross" label="Close" onClick={onClose} />
      </header>
      <div class="scroller" tabIndex={0}>
        <h3>The handler that sent it</h3>
        {trace ? <TraceText text={trace} /> : <p class="note">It was not recorded.</p>}
        <h3>
          {hex.length / 2 < length && `The first ${hex.length / 2} of `}
          {counted(length, "byte")}, as sent
        </h3>
        <pre class="hex">{hexDump(hex)}</pre>
      </div>
    </section>
  );
}
