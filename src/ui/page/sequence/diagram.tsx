import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Entry, Mark, Place, Scene } from "../../wire.ts";
import { fateName, isStopped, seconds, shortened } from "../format.ts";
import { Icon, type IconName, ICONS } from "../icons.tsx";
import { cssColour, useTheme } from "../theme.ts";
import { goingBy, useSize } from "../widgets.tsx";
import { type Arrow, layOut, type PlacedMark } from "./layout.ts";

/** Sizes are in pixels at the usual text size. */
const NARROWEST_LANE = 92;
const WIDEST_LANE = 420;
const NARROWEST_LABEL = 50;
/** In degrees. The labels of steeper arrows would lie on one another. */
const STEEPEST_LABEL = 70;
const SHORTEST_LABEL = 14;
const DIGIT = 6.4;
const MARK_ICONS: Record<Exclude<Mark["kind"], "gap">, IconName> = {
  timer: "clock",
  sendingTimer: "clock",
  generated: "plus",
  delivered: "tick",
  fault: "cross",
  notice: "dot",
};

function Glyph(
  { icon, x, y, tone }: { icon: IconName; x: number; y: number; tone: string },
): JSX.Element {
  return (
    <g class={`glyph ${tone} ${icon}`} transform={`translate(${x} ${y})`}>
      <circle r="7" />
      <path d={ICONS[icon]} transform="scale(.46) translate(-12 -12)" />
    </g>
  );
}

interface ArrowProps {
  arrow: Arrow;
  xOf(lane: number): number;
  scene: Scene;
  chosen: boolean;
  onChoose(order: number): void;
  onGo?(place: Place): void;
}

function FrameArrow({ arrow, xOf, scene, chosen, onChoose, onGo }: ArrowProps): JSX.Element {
  const { frame, top, bottom, fate, labelled, stranger } = arrow;
  const [x1, x2] = [xOf(arrow.from), xOf(arrow.to)];
  const way = x2 >= x1 ? 1 : -1;
  const length = Math.hypot(x2 - x1, bottom - top);
  const angle = Math.atan2(bottom - top, Math.abs(x2 - x1)) * 180 / Math.PI;
  const stopped = isStopped(fate);
  const damaged = fate === "corrupted" || fate === "collided";
  const name = frame.label || `${frame.length} B`;
  const peer = stranger === undefined
    ? ""
    : ` ${stranger === frame.node ? "from" : "to"} ${scene.nodes[stranger].name}`;
  const description = `${name}${peer}${stopped || damaged ? `, ${fateName(fate)}` : ""}`;
  const colour = frame.fields?.length ? cssColour(frame.fields[0].colour) : undefined;
  // Drawn along its own axis, which for a leftward arrow runs backwards so that text stays upright.
  const along = (distance: number): number => way * distance;
  return (
    <g
      class={`arrow ${fate}${way < 0 ? " leftward" : ""}${chosen ? " chosen" : ""}`}
      style={colour && { "--own": colour }}
      transform={`translate(${x1} ${top}) rotate(${way * angle})`}
      role="button"
      tabindex={labelled ? 0 : undefined}
      aria-label={`${description}, sent by ${scene.nodes[frame.node].name} at ${
        seconds(frame.time)
      } s`}
      onClick={() => onChoose(frame.order)}
      onDblClick={() => onGo?.(frame)}
      onKeyDown={({ key }) => (key === "Enter" || key === " ") && onChoose(frame.order)}
    >
      <title>{description}</title>
      <path class="target" d={`M0 0H${along(length)}`} />
      <path class="shaft" d={`M0 0H${along(length - (stopped ? 0 : 6))}`} />
      {!stopped && <path class="head" d={`M${along(length - 1)} 0l${along(-9)} -4v8z`} />}
      {labelled && Math.abs(x2 - x1) > NARROWEST_LABEL && angle < STEEPEST_LABEL && (
        <text
          x={along(Math.min(36, 8 + length * 0.1))}
          y="-5"
          text-anchor={way > 0 ? "start" : "end"}
        >
          {shortened(name, Math.max(SHORTEST_LABEL, Math.floor(length / 9))) + peer}
          {(stopped || damaged) && length > 120 && (
            <tspan class="fate" dx="5">{fateName(fate)}</tspan>
          )}
        </text>
      )}
      {(stopped || damaged) && (
        <g
          transform={`translate(${along(stopped ? length : length * 0.78)} 0) rotate(${
            -way * angle
          })`}
        >
          <Glyph
            icon={fate === "corrupted" ? "bolt" : fate === "overflowed" ? "full" : "cross"}
            x={0}
            y={0}
            tone={fate === "corrupted" ? "warn" : "bad"}
          />
        </g>
      )}
    </g>
  );
}

function MarkLabel(
  { placed: { mark, y, side }, x, brief, onGo }: {
    placed: PlacedMark;
    x: number;
    brief: boolean;
    onGo?(place: Place): void;
  },
): JSX.Element {
  const { kind, text } = mark;
  const isMessage = kind === "generated" || kind === "delivered";
  const message = text.split(" ", 2).join(" ") + (brief ? "" : ` ${kind}`);
  const shown = isMessage ? message : text;
  return (
    <g class={`mark ${kind}`} {...goingBy(onGo && (() => onGo(mark)))}>
      <title>{isMessage ? `${text}, ${kind}` : text}</title>
      <Glyph icon={MARK_ICONS[kind as keyof typeof MARK_ICONS]} x={x} y={y} tone={kind} />
      {side !== 0 && (
        <text x={x + side * 12} y={y + 4} text-anchor={side > 0 ? "start" : "end"}>
          {shortened(shown, 20)}
        </text>
      )}
    </g>
  );
}

interface DiagramProps {
  scene: Scene;
  nodes: number[];
  entries: Entry[];
  now: number;
  chosen?: number;
  /** The frame whose contents are shown below, which takes room from the diagram. */
  revealed?: number;
  onChoose(order: number): void;
  onRemove(node: number): void;
  onGo?(place: Place): void;
}

export function Diagram(
  { scene, nodes, entries, now, chosen, revealed, onChoose, onRemove, onGo }: DiagramProps,
): JSX.Element {
  const ruler = useRef<HTMLDivElement>(null);
  const { unit } = useTheme();
  const space = useSize(ruler);
  const { arrows, marks, ticks, height: used } = layOut(entries, nodes, now);

  useEffect(() => {
    const diagram = ruler.current!.parentElement!;
    diagram.querySelector(".chosen > .shaft")?.scrollIntoView({ block: "nearest" });
  }, [revealed]);

  const gutter = 14 + DIGIT * seconds(now).length;
  const brief = nodes.length > 2 || space.width / unit < 520;
  const least = brief ? 72 : 130;
  const gaps = Math.max(1, nodes.length - 1);
  const spare = space.width / unit - gutter;
  const lane = Math.max(NARROWEST_LANE, Math.min(WIDEST_LANE, (spare - 2 * least) / gaps));
  const margin = Math.max(least, (spare - lane * gaps) / 2);
  const width = gutter + 2 * margin + lane * gaps;
  const height = Math.max(used, 120);
  const xOf = (place: number): number => gutter + margin + place * lane;

  return (
    <>
      <div ref={ruler} />
      <div class="lanes" style={{ width: `${Math.floor(width * unit)}px` }}>
        <span class="unit">seconds</span>
        {nodes.map((node, index) => (
          <span
            class="lane"
            key={node}
            style={{
              left: `${xOf(index) * unit}px`,
              maxWidth: `${(Math.min(lane, 2 * margin) - 4) * unit}px`,
            }}
          >
            <Icon name={scene.nodes[node].type} />
            <b>{scene.nodes[node].name}</b>
            <button
              type="button"
              aria-label={`Remove ${scene.nodes[node].name}`}
              title="Remove"
              onClick={() => onRemove(node)}
            >
              <Icon name="cross" />
            </button>
          </span>
        ))}
      </div>
      <svg
        class="diagram"
        width={Math.floor(width * unit)}
        height={height * unit}
        viewBox={`0 0 ${width} ${height}`}
        aria-label="Sequence diagram"
      >
        {ticks.map(({ time, y }) => (
          <g
            class="time"
            key={time}
            {...goingBy(onGo && (() => onGo({ time })))}
          >
            <path d={`M${gutter + 4} ${y}H${width - 8}`} />
            <text x={gutter - 2} y={y + 3.5}>{seconds(time)}</text>
          </g>
        ))}
        {nodes.map((node, index) => (
          <path class="lifeline" key={node} d={`M${xOf(index)} 0V${height}`} />
        ))}
        {arrows.map((arrow, index) => (
          <FrameArrow
            key={arrow.labelled ? arrow.frame.order : `${arrow.frame.order} ${index}`}
            {...{ arrow, xOf, scene, onChoose, onGo }}
            chosen={arrow.frame.order === chosen}
          />
        ))}
        {marks.map((placed) =>
          placed.mark.kind === "gap"
            ? (
              <g class="gap" key={placed.mark.order}>
                <rect y={placed.y - 12} width={width} height="24" />
                <text x={width / 2} y={placed.y + 4}>Events here were not recorded</text>
              </g>
            )
            : (
              <MarkLabel
                key={placed.mark.order}
                placed={placed}
                brief={brief}
                onGo={onGo}
                x={xOf(placed.lane)}
              />
            )
        )}
      </svg>
    </>
  );
}
