/**
 * Where the run stands in its own history, and the ways to move it.
 *
 * @module
 */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { RunUpdate, Scene, Update } from "../wire.ts";
import { cancelJourney, goTo, isBusy } from "./connection.ts";
import { seconds } from "./format.ts";
import { describeGoal, RunUntil } from "./run_until.tsx";

const NOTCHES = 1000;

export function TimeBar(
  { update: { phase, problem, progress, goal }, live, scene }: {
    update: Update;
    /** Absent while there is no run. */
    live?: RunUpdate;
    scene: Scene;
  },
): JSX.Element {
  const { now = 0, furthest = 0, inPast = false } = live ?? {};
  /** The notch that the handle is at, until the run has caught up with it. */
  const [held, hold] = useState<number>();
  const visit = (notch: number): Promise<void> =>
    goTo(notch === 0 ? { time: 0, events: 0 } : { time: Math.round(furthest * notch / NOTCHES) });
  const drag = (notch: number): void => {
    hold(notch);
    if (!isBusy()) visit(notch);
  };
  const drop = async (notch: number): Promise<void> => {
    if (isBusy()) await cancelJourney();
    await visit(notch);
    hold((latest) => latest === notch ? undefined : latest);
  };
  const shown = held === undefined ? now : furthest * held / NOTCHES;
  return (
    <div class="time-bar">
      <RunUntil scene={scene} disabled={!live} ended={phase === "finished" || phase === "failed"} />
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={`${seconds(shown)} s`}
        title="Drag to go back in time"
        max={NOTCHES}
        value={held ?? Math.round(NOTCHES * now / (furthest || 1))}
        disabled={furthest === 0}
        onInput={({ currentTarget }) => drag(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => drop(currentTarget.valueAsNumber)}
      />
      {live && (
        <button
          type="button"
          class={problem ? "end bad" : "end"}
          title={problem ? "Go to the error" : "Go to the furthest time reached"}
          disabled={!inPast}
          onClick={() => goTo({ time: furthest })}
        >
          {problem && "Error at "}
          {seconds(furthest)} s
        </button>
      )}
      <span class="note whereabouts" role="status">
        {progress !== undefined
          ? (
            <>
              <progress value={progress} aria-label="Replaying" />
              <button type="button" onClick={cancelJourney}>Cancel</button>
            </>
          )
          : goal
          ? <span>Running until {describeGoal(goal, scene)}</span>
          : inPast && <span>Acting now starts a new future</span>}
      </span>
    </div>
  );
}
