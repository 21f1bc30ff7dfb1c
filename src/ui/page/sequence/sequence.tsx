import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type {
  Entry,
  Excerpt,
  FrameContents,
  Place,
  Scene,
  SequenceQuery,
  Stop,
} from "../../wire.ts";
import { NodeFinder } from "../node_finder.tsx";
import { hold, Pager, usePaging } from "../pager.tsx";
import { Check } from "../widgets.tsx";
import { Diagram } from "./diagram.tsx";
import { FrameDetail } from "./frame_detail.tsx";

const FIRST_LANES = 4;
const OPTIONS = [["messages", "Messages"], ["allTimers", "All timers"], [
  "otherNodes",
  "Other nodes",
]] as const;

/** The first node and those nearest to it by WAN link, or else the next by number. */
function firstLanes({ nodes }: Scene): number[] {
  const lanes = new Set([0]);
  for (const node of lanes) {
    for (const end of nodes[node].links) if (end.type === "wan") lanes.add(end.peer);
    if (lanes.size >= FIRST_LANES) break;
  }
  for (let node = 0; node < Math.min(nodes.length, FIRST_LANES); node++) lanes.add(node);
  return [...lanes].slice(0, FIRST_LANES);
}

export interface SequenceData {
  sequence?: Excerpt<Entry>;
  frame?: FrameContents;
}

interface SequenceProps {
  scene: Scene;
  now: number;
  /** Changes when the entries are numbered afresh. */
  pass?: number;
  /** Takes the run to a moment. */
  onGo?(place: Place): void;
  /** A node that must have a lane. */
  culprit?: number;
  /** Its nodes get lanes, and its frame is chosen. */
  stop?: Stop;
  /** A hook that supplies the entries, and the contents of the chosen frame. */
  useData(query: SequenceQuery, frame: number | undefined): SequenceData;
}

export function Sequence(
  { scene, now, pass, culprit, stop, useData, onGo }: SequenceProps,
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
      </div>
      <Pager paging={paging} page={sequence}>
        <Diagram
          {...{ scene, nodes, now, chosen, onGo }}
          revealed={frame?.frame.order}
          entries={sequence?.items ?? []}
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
