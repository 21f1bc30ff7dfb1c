import type { JSX } from "preact";
import type { FrameField } from "../../../core/records.ts";
import type { FrameContents, Place, Scene } from "../../wire.ts";
import { counted, seconds, shortened } from "../format.ts";
import { TraceText } from "../trace_text.tsx";
import { IconButton } from "../widgets.tsx";

const ROW = 16;

/** `damaged` holds offsets, in order. */
function HexDump({ hex, damaged }: { hex: string; damaged: number[] }): JSX.Element {
  const rows = (hex.match(/.{1,32}/g) ?? []).map((row, index) => {
    const bytes = row.match(/../g)!;
    const text = bytes.map((byte) => String.fromCharCode(parseInt(byte, 16))).join("");
    return [
      `${(index * ROW).toString(16).padStart(4, "0")} `,
      bytes.map((byte, at) =>
        damaged.includes(index * ROW + at) ? [" ", <mark key={at}>{byte}</mark>] : ` ${byte}`
      ),
      `${"   ".repeat(ROW - bytes.length)}  ${text.replace(/[^ -~]/g, "·")}\n`,
    ];
  });
  return <pre class="hex">{rows}</pre>;
}

function Fields({ fields, damaged }: { fields: FrameField[]; damaged: number[] }): JSX.Element {
  return (
    <table class="frame-fields" aria-label="Fields">
      <tbody>
        {fields.map(({ name, offset, size, text }, index) => (
          <tr key={index}>
            <th scope="row">{name}</th>
            <td>{text}</td>
            <td class="note">
              {size > 0 && (size > 1 ? `bytes ${offset}–${offset + size - 1}` : `byte ${offset}`)}
            </td>
            <td>
              {damaged.some((at) => at >= offset && at < offset + size) && <mark>corrupted</mark>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function FrameDetail(
  { contents: { frame, hex, trace, fields = [], damage = [] }, scene, now, onGo, onClose }: {
    contents: FrameContents;
    onGo?(place: Place): void;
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
  const unheard = fate === "overflowed"
    ? "dropped, since the link's queue was full"
    : (frame.cut ?? due ?? frame.end) > now
    ? "on its way"
    : fate === "intact"
    ? "heard by no one"
    : fate;
  const damaged = [
    ...new Set(damage.flatMap(({ byte, size }) => size > 1 ? [byte, byte + 1] : byte)),
  ]
    .sort((a, b) => a - b);
  const [arrival] = arrivals;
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
        {onGo && <button type="button" onClick={() => onGo(frame)}>Go to sending</button>}
        {onGo && arrival && (
          <button type="button" onClick={() => onGo(arrival)}>Go to arrival</button>
        )}
        <IconButton icon="cross" label="Close" onClick={onClose} />
      </header>
      <div class="scroller" tabIndex={0}>
        {fields.length > 0 && (
          <>
            <h3>Its fields, as sent</h3>
            <Fields {...{ fields, damaged }} />
          </>
        )}
        <h3>The handler that sent it</h3>
        {trace ? <TraceText text={trace} /> : <p class="note">It was not recorded.</p>}
        <h3>
          {hex.length / 2 < length && `The first ${hex.length / 2} of `}
          {counted(length, "byte")}, as sent
          {damaged.length > 0 && (
            <>
              ; <mark>corrupted</mark> on the way at {damaged.length > 1 ? "bytes" : "byte"}{" "}
              {shortened(damaged.join(", "), 60)}
            </>
          )}
        </h3>
        <HexDump {...{ hex, damaged }} />
      </div>
    </section>
  );
}
