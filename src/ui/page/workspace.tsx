/**
 * The map and panels on the left, and the record of the run on the right.
 *
 * @module
 */
import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { LiveStory } from "../account.ts";
import {
  type Followed,
  type Journey,
  type Problem,
  type RunUpdate,
  type Scene,
  type SequenceQuery,
  type Stop,
  UPDATE_PERIODS,
} from "../wire.ts";
import { StoryPanel } from "./account/story_panel.tsx";
import { goTo, send, useInterest } from "./connection.ts";
import { originOf } from "./figures/origin.ts";
import { duration, seconds } from "./format.ts";
import { Icon } from "./icons.tsx";
import { JourneyCaption } from "./journey/caption.tsx";
import { wiresOf } from "./map/geometry.ts";
import { NetworkMap } from "./map/map.tsx";
import { Dock } from "./panels/dock.tsx";
import type { Playback } from "./playback.ts";
import { ProblemView } from "./problem.tsx";
import { carrySubjects, useSelection } from "./selection.ts";
import { Sequence, type SequenceData } from "./sequence/sequence.tsx";
import { Splitter } from "./splitter.tsx";
import { Figures } from "./statistics.tsx";
import { keyOf, type Subject } from "./subject.ts";
import { Trace } from "./trace.tsx";
import { Tabs, useShortcuts } from "./widgets.tsx";

const MOST_PANELS = 8;
const PANES = ["Sequence", "Statistics", "Trace", "Error"] as const;
type Pane = typeof PANES[number];

interface WorkspaceProps {
  title: string;
  scene: Scene;
  live: RunUpdate;
  playback: Playback;
  problem?: Problem;
  /** Whether the run stands at its problem. */
  hasFailed: boolean;
  stop?: Stop;
  story?: LiveStory;
}

interface SideProps extends WorkspaceProps {
  journey?: Journey;
  onFollow(followed: Followed): void;
}

function firstPanels(scene: Scene): Subject[] {
  const nodes = scene.nodes.flatMap(({ open }, node): Subject[] =>
    open ? [{ kind: "node", node }] : []
  );
  const showsFrames = scene.map.drawFrames || (scene.nodes.length === 2 && nodes.length === 0);
  const links = wiresOf(scene).slice(0, showsFrames ? 1 : 0).map(({ node, link }): Subject => ({
    kind: "link",
    node,
    link,
  }));
  return [...links, ...nodes].slice(0, MOST_PANELS);
}

function PeriodChoice({ period }: { period: number }): JSX.Element {
  const periods = [...new Set([...UPDATE_PERIODS, period])].sort((a, b) => a - b);
  return (
    <label class="chips" title="Of the latest figures, and of EV_UPDATEGUI">
      Update period
      <select
        value={period}
        onChange={({ currentTarget }) =>
          send({ type: "updatePeriod", period: Number(currentTarget.value) })}
      >
        {periods.map((each) => <option key={each} value={each}>{duration(each)}</option>)}
      </select>
    </label>
  );
}

function Side(
  { title, scene, live, problem, hasFailed, stop, journey, onFollow }: SideProps,
): JSX.Element {
  const [chosen, choose] = useState<Pane>(
    scene.nodes.some(({ traced }) => traced) ? "Trace" : "Sequence",
  );
  const pane = chosen === "Error" && !problem ? "Sequence" : chosen;
  useLayoutEffect(() => problem && choose("Error"), [problem !== undefined]);
  useLayoutEffect(() => void (hasFailed && choose("Error")), [hasFailed]);
  useLayoutEffect(() => void (stop?.frame !== undefined && choose("Sequence")), [stop?.frame]);
  useInterest({ charts: pane === "Statistics" });
  useShortcuts({
    d: () => choose("Sequence"),
    s: () => choose("Statistics"),
    t: () => choose("Trace"),
  });
  const useData = (sequence: SequenceQuery, frame: number | undefined): SequenceData => {
    useInterest({ sequence: pane === "Sequence" ? sequence : undefined, frame });
    return live;
  };
  const origin = originOf(title, scene, live.inPast ? undefined : problem);
  // Panes that are out of sight stay mounted, so that they keep their filters.
  return (
    <aside class="side">
      <Tabs names={problem ? PANES : PANES.slice(0, -1)} current={pane} onChoose={choose} />
      <div class="pane" hidden={pane !== "Sequence"}>
        <Sequence
          origin={origin}
          scene={scene}
          now={live.now}
          pass={live.pass}
          culprit={problem?.node}
          stop={stop}
          journey={journey}
          useData={useData}
          onFollow={onFollow}
          onGo={goTo}
        />
      </div>
      <div class="pane" hidden={pane !== "Trace"}>
        <Trace scene={scene} pass={live.pass} page={live.trace} shown={pane === "Trace"} />
      </div>
      {pane === "Statistics" && live.charts && (
        <div class="scroller" tabIndex={0}>
          <Figures
            origin={origin}
            scene={scene}
            total={live.statistics}
            figures={live.charts}
            latest={live.charts.latest}
          >
            <PeriodChoice period={live.charts.period} />
          </Figures>
        </div>
      )}
      {pane === "Error" && problem && (
        <div class="scroller">
          <ProblemView problem={problem} onGo={goTo}>
            {live.inPast
              ? <p class="chips">This error lies ahead, at {seconds(live.furthest)} s.</p>
              : (
                <p class="chips">
                  <button type="button" class="primary" onClick={() => send({ type: "back" })}>
                    <Icon name="back" />Step back to just before it
                  </button>
                </p>
              )}
            {problem.unrecorded && !live.inPast && (
              <p class="chips">
                The run was too fast for the last events to be recorded.
                <button type="button" onClick={() => send({ type: "replay" })}>
                  Replay and record them
                </button>
              </p>
            )}
          </ProblemView>
        </div>
      )}
    </aside>
  );
}

export function Workspace(props: WorkspaceProps): JSX.Element {
  const { scene, live, playback, problem, hasFailed, stop, story } = props;
  const [followed, follow] = useSelection<Followed | undefined>(
    scene,
    () => undefined,
    () => undefined,
  );
  useInterest({ followed });
  // Until the next update, the journey that is here may be that of the last selection.
  const answer = JSON.stringify(live.journey?.of) === JSON.stringify(followed)
    ? live.journey
    : undefined;
  const journey = answer?.entries.length ? answer : undefined;
  const [open, setSubjects] = useSelection(scene, () => firstPanels(scene), carrySubjects);
  const without = (subject: Subject): Subject[] =>
    open.filter((other) => keyOf(other) !== keyOf(subject));
  const onClose = (subject: Subject): void => setSubjects(without(subject));
  const onOpen = (subject: Subject): void =>
    setSubjects([...without(subject), subject].slice(-MOST_PANELS));
  const onToggle = (subject: Subject): void =>
    (without(subject).length < open.length ? onClose : onOpen)(subject);
  // Whoever steps back from an error wants to see the variables of the node that made it.
  const suspect = live.inPast ? problem?.node : undefined;
  useLayoutEffect(() => {
    if (suspect === undefined) return;
    const subject: Subject = { kind: "node", node: suspect };
    if (without(subject).length === open.length) onOpen(subject);
  }, [suspect]);
  useShortcuts({
    Escape: () =>
      document.querySelector(":popover-open") ??
        (followed ? follow(undefined) : setSubjects(open.slice(0, -1))),
  });
  return (
    <main class="workspace">
      <div class="stage">
        <div class="overview">
          <NetworkMap
            {...{ scene, playback, open, journey, onOpen, onToggle }}
            pointedAt={hasFailed ? [problem?.node ?? []].flat() : stop?.nodes ?? []}
          />
          {story && ("diagnosis" in story
            ? <StoryPanel diagnosis={story.diagnosis} live={live} />
            : <p class="unchecked note">{story.obstacle}</p>)}
          {answer && <JourneyCaption journey={answer} onClose={() => follow(undefined)} />}
        </div>
        <Splitter axis="y" />
        <Dock {...{ scene, live, playback, open, suspect, onOpen, onClose }} />
      </div>
      <Splitter axis="x" />
      <Side {...props} journey={journey} onFollow={follow} />
    </main>
  );
}
