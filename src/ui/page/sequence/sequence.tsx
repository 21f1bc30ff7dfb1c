import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { drawDiagram, drawSheets } from "../../../drawing/sequence/draw.ts";
import type { Diagram } from "../../../drawing/sequence/model.ts";
import type {
  Entry,
  Excerpt,
  FrameContents,
  Place,
  Scene,
  SequenceQuery,
  Stop,
} from "../../wire.ts";
import type { Origin } from "../figures/origin.ts";
import { OnPaper, SaveMenu } from "../figures/picture.tsx";
import { counted, seconds } from "../format.ts";
import { NodeFinder } from "../node_finder.tsx";
import { hold, Pager, usePaging } from "../pager.tsx";
import { Check } from "../widgets.tsx";
import { DiagramView } from "./diagram.tsx";
import { firstLanes } from "./first_lanes.ts";
import { frameColour } from "./frame_colour.ts";
import { FrameDetail } from "./frame_detail.tsx";
import { diagramOf } from "./from_history.ts";

const OPTIONS = [["messages", "Messages"], ["allTimers", "All timers"], [
  "otherNodes",
  "Other nodes",
]] as const;

export interface SequenceData {
  sequence?: Excerpt<Entry>;
  frame?: FrameContents;
}

interface SequenceProps {
  scene: Scene;
  origin: Origin;
  now: number;
  /** Changes when the entries are numbered afresh. */
  pass?: number;
  /** Takes the run to a moment. */
  onGo?(place: Place): void;
  /** A node that must have a lane. */
  culprit?: number;
  /** The orders of the frames and marks to show at full strength. The rest are dimmed. */
  highlight?: ReadonlySet<number>;
  /** Its nodes get lanes, and its frame is chosen. */
  stop?: Stop;
  /** A hook that supplies the entries, and the contents of the chosen frame. */
  useData(query: SequenceQuery, frame: number | undefined): SequenceData;
}

export function Sequence(
  { scene, origin, now, pass, culprit, highlight, stop, useData, onGo }: SequenceProps,
): JSX.Element {
  const [lanes, setLanes] = useState(() => firstLanes(scene));
  const [options, setOptions] = useState({ messages: true, allTimers: false, otherNodes: false });
  const [chosen, setChosen] = useState<number>();
  const paging = usePaging();
  const nodes = lanes.filter((node) => node < scene.nodes.length);
  const { sequence, frame } = useData({ nodes, ...options, before: paging.ends.at(-1) }, chosen);
  const add = (node: number): void => setLanes([...new Set([...nodes, node])]);
  const release = (): void => {
    setChosen(undefined);
    paging.setEnds([]);
  };
  useLayoutEffect(release, [scene, pass]);
  useLayoutEffect(() => void (culprit !== undefined && add(culprit)), [culprit]);
  useLayoutEffect(() => {
    if (!stop?.nodes) return;
    setLanes([...new Set([...nodes, ...stop.nodes])]);
    setChosen(stop.frame);
    paging.setEnds([]);
  }, [stop?.text, stop?.frame]);

  const entries = sequence?.items ?? [];
  const diagram = { ...diagramOf(entries, scene, nodes, now, frameColour), highlight };
  /** Away from the page, it must say how much of the run it is. */
  const alone = (): Diagram => {
    const parts = [origin.subtitle];
    if (nodes.length < scene.nodes.length) {
      parts.push(`${nodes.length} of ${counted(scene.nodes.length, "node")}`);
    }
    if (entries.length > 0) {
      const [first, last] = [entries[0], entries.at(-1)!].map(({ time }) => seconds(time));
      parts.push(`events from ${first} to ${last} s of ${seconds(now)} s`);
    }
    return { ...diagram, subtitle: parts.join(", "), warning: origin.warning };
  };

  return (
    <>
      <div class="filters">
        {nodes.length < scene.nodes.length && (
          <NodeFinder scene={scene} label="Add a node" onFind={add} />
        )}
        {OPTIONS.filter(([name]) => name !== "otherNodes" || nodes.length < scene.nodes.length).map(
          ([name, label]) => (
            <Check
              key={name}
              label={label}
              checked={options[name]}
              onChange={(on) => setOptions({ ...options, [name]: on })}
            />
          ),
        )}
        <SaveMenu title={diagram.title} run={origin.run} draw={() => drawDiagram(alone())} />
      </div>
      <Pager paging={paging} page={sequence}>
        <OnPaper draw={() => drawSheets(alone())} />
        <DiagramView
          {...{ scene, nodes, diagram, entries, chosen, onGo }}
          revealed={frame?.frame.order}
          onChoose={(order) => {
            setChosen(order);
            hold(paging, sequence);
          }}
          onRemove={(node) => setLanes(nodes.filter((other) => other !== node))}
        />
        {sequence?.items.length === 0 && (
          <p class="empty">Frames between these nodes appear here, with time running down.</p>
        )}
      </Pager>
      {frame && frame.frame.order === chosen && (
        <FrameDetail
          contents={frame}
          {...{ scene, now, onGo }}
          onClose={() => setChosen(undefined)}
        />
      )}
    </>
  );
}
