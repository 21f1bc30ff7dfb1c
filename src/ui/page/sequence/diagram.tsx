import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { bodyOf } from "../../../drawing/sequence/body.ts";
import type { Diagram } from "../../../drawing/sequence/model.ts";
import { picture, type Shape } from "../../../drawing/svg.ts";
import type { Entry, Place, Scene } from "../../wire.ts";
import { elementOf } from "../figures/picture.tsx";
import { seconds } from "../format.ts";
import { Icon } from "../icons.tsx";
import { useTheme } from "../theme.ts";
import { goingBy, useSize } from "../widgets.tsx";
import { useSecondClick } from "./double_click.ts";

interface DiagramProps {
  scene: Scene;
  nodes: number[];
  diagram: Diagram;
  /** What it was made from. */
  entries: Entry[];
  chosen?: number;
  /** Changes when what is chosen may have been pushed out of sight. */
  revealed?: string;
  /** For a frame, or the mark of a message. */
  onChoose(entry: Entry): void;
  onRemove(node: number): void;
  onGo?(place: Place): void;
}

/** The diagram as something to click on, under lanes' names that stay in sight. */
export function DiagramView(
  { scene, nodes, diagram, entries, chosen, revealed, onChoose, onRemove, onGo }: DiagramProps,
): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const { unit } = useTheme();
  const body = bodyOf(diagram, Math.floor(useSize(holder).width / unit));
  const { width, xOf, nameRoom } = body.columns;
  const drawing = picture(diagram.title, width, body.height, body.draw());
  const expectSecondClick = useSecondClick();

  useEffect(() => {
    if (revealed === undefined) return;
    const scroller = holder.current!.parentElement!, { scrollTop } = scroller;
    const element = scroller.querySelector(".chosen > .shaft, .mark.chosen");
    element?.scrollIntoView({ block: "nearest" });
    // If it must move, the middle shows more of what led to it and came of it.
    if (scroller.scrollTop !== scrollTop) {
      element?.scrollIntoView({ block: "center" });
    }
  }, [revealed]);

  const byOrder = new Map(entries.map((entry) => [entry.order, entry]));
  const goingTo = (place: Place): object | undefined =>
    goingBy(
      onGo && (() => {
        expectSecondClick();
        onGo(place);
      }),
    );
  const propsOf = (shape: Shape): object | undefined => {
    if (shape === drawing) {
      return { class: "diagram", width: width * unit, height: drawing.height * unit };
    }
    const { "data-id": id, "data-time": time, class: classes } = shape.attributes;
    if (typeof time === "number") return { key: `at ${time}`, ...goingTo({ time }) };
    const entry = byOrder.get(id as number);
    if (!entry) return undefined;
    const choosing = {
      ...goingBy(() => {
        expectSecondClick(() => onGo?.(entry));
        onChoose(entry);
      }),
      class: entry.order === chosen ? `${classes} chosen` : classes,
    };
    if (entry.kind !== "frame") return { key: id, ...entry.message ? choosing : goingTo(entry) };
    const leads = `${classes}`.endsWith("leading");
    const [description] = (shape.children[0] as Shape).children;
    return {
      ...choosing,
      ...leads ? { key: id } : { tabindex: undefined },
      "aria-label": `${description}, sent by ${scene.nodes[entry.node].name} at ${
        seconds(entry.time)
      } s`,
    };
  };

  return (
    <div class="on-screen" ref={holder}>
      <div class="lanes" style={{ width: `${width * unit}px` }}>
        <span class="unit">seconds</span>
        {nodes.map((node, index) => (
          <span
            class="lane"
            key={node}
            style={{ left: `${xOf(index) * unit}px`, maxWidth: `${nameRoom * unit}px` }}
          >
            <Icon name={scene.nodes[node].type} />
            <b title={scene.nodes[node].name}>{scene.nodes[node].name}</b>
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
      {elementOf(drawing, propsOf)}
    </div>
  );
}
