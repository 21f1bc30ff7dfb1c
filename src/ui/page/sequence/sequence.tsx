import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { drawDiagram, drawSheets } from "../../../drawing/sequence/draw.ts";
import type { Diagram } from "../../../drawing/sequence/model.ts";
import type {
  Entry,
  Excerpt,
  Followed,
  FrameContents,
  Journey,
  Place,
  Scene,
  SequenceQuery,
  Stop,
} from "../../wire.ts";
import type { Origin } from "../figures/origin.ts";
import { OnPaper, SaveMenu } from "../figures/picture.tsx";
import { counted, seconds } from "../format.ts";
import { followedOf, lanesWith, pageWith } from "../journey/in_diagram.ts";
import { NodeFinder } from "../node_finder.tsx";
import { hold, Pager, usePaging } from "../pager.tsx";
import { useSelection } from "../selection.ts";
import { Check } from "../widgets.tsx";
import { DiagramView } from "./diagram.tsx";
import { carryLanes, firstLanes } from "./first_lanes.ts";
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
  /** It is shown whole, and the rest is dimmed. */
  journey?: Journey;
  onFollow(followed: Followed): void;
  /** Its nodes get lanes, and its frame is chosen. */
  stop?: Stop;
  /** A hook that supplies the entries, and the contents of the chosen frame. */
  useData(query: SequenceQuery, frame: number | undefined): SequenceData;
}

export function Sequence(
  { scene, origin, now, pass, culprit, journey, stop, useData, onFollow, onGo }: SequenceProps,
): JSX.Element {
  const [lanes, setLanes] = useSelection(scene, () => firstLanes(scene), carryLanes);
  const [options, setOptions] = useState({ messages: true, allTimers: false, otherNodes: false });
  const [chosen, setChosen] = useState<number>();
  const [wantsAlone, setAlone] = useState(false);
  /** The journey's nodes whose lanes have been removed. */
  const [removed, setRemoved] = useSelection<number[]>(scene, () => [], () => []);
  const paging = usePaging();
  const isAlone = wantsAlone && journey !== undefined;
  const visited = journey?.nodes.filter((node) => !removed.includes(node)) ?? [];
  const nodes = lanesWith(isAlone ? [] : lanes, visited);
  const { sequence, frame } = useData({ nodes, ...options, before: paging.ends.at(-1) }, chosen);
  const add = (node: number): void => {
    setLanes([...new Set([...lanes, node])]);
    setAlone(false);
  };
  const release = (): void => {
    setChosen(undefined);
    paging.setEnds([]);
  };
  useLayoutEffect(release, [scene, pass]);
  useLayoutEffect(() => void (culprit !== undefined && add(culprit)), [culprit]);
  useLayoutEffect(() => {
    if (!stop?.nodes) return;
    setLanes([...new Set([...lanes, ...stop.nodes])]);
    setChosen(stop.frame);
    paging.setEnds([]);
  }, [stop?.text, stop?.frame]);

  const page = isAlone ? { items: journey.entries, hasEarlier: false } : sequence;
  const entries = page && journey && !isAlone
    ? pageWith(page, journey, paging.ends.at(-1))
    : page?.items ?? [];
  const highlight = journey && new Set(journey.entries.map(({ order }) => order));
  const laneless = journey?.nodes.filter((node) => !nodes.includes(node)).length ?? 0;
  const diagram = { ...diagramOf(entries, scene, nodes, now, frameColour), highlight };
  /** Away from the page, it must say how much of the run it is. */
  const standalone = (): Diagram => {
    const parts = [origin.subtitle];
    if (nodes.length < scene.nodes.length) {
      parts.push(`${nodes.length} of ${counted(scene.nodes.length, "node")}`);
    }
    if (entries.length > 0) {
      const [first, last] = [entries[0], entries.at(-1)!].map(({ time }) => seconds(time));
      parts.push(`events from ${first} to ${last} s of ${seconds(now)} s`);
    }
    if (journey) parts.push(`${isAlone ? "only" : "highlighted"}: ${journey.title}`);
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
        {journey && <Check label="Journey only" checked={wantsAlone} onChange={setAlone} />}
        {laneless > 0 && <span class="note">No lane for {laneless} of its nodes</span>}
        <SaveMenu title={diagram.title} run={origin.run} draw={() => drawDiagram(standalone())} />
      </div>
      <Pager paging={paging} page={page}>
        <OnPaper draw={() => drawSheets(standalone())} />
        <DiagramView
          {...{ scene, nodes, diagram, entries, chosen, onGo }}
          revealed={paging.ends.length === 1 && journey
            ? [frame?.frame.order, entries[0]?.order, nodes].join()
            : frame && `${frame.frame.order}`}
          onChoose={(entry) => {
            setChosen(entry.order);
            setRemoved([]);
            onFollow(followedOf(entry)!);
            hold(paging, sequence);
          }}
          onRemove={(node) => {
            setLanes(lanes.filter((other) => other !== node));
            setRemoved([...removed, node]);
          }}
        />
        {page && entries.length === 0 && (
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
