import type { ComponentChildren, JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Goal, Scene } from "../wire.ts";
import { send } from "./connection.ts";
import { seconds } from "./format.ts";
import { HandlerChoice, type HandlerFilter } from "./handler_choice.tsx";
import { Icon } from "./icons.tsx";
import { carryFilter, useSelection } from "./selection.ts";
import { IconButton, useShortcuts } from "./widgets.tsx";

export function describeGoal(goal: Goal, { nodes, eventNames }: Scene): string {
  if (goal.kind === "time") return `${seconds(goal.time)} s`;
  if (goal.kind === "loss") return "a frame is lost";
  const owner = goal.node === undefined ? "the" : `${nodes[goal.node]?.name}'s`;
  if (goal.kind === "change") return `${owner} ${goal.path} changes`;
  return `${owner} next ${goal.event ? eventNames[goal.event] : "event"}`;
}

function Choice(
  { name, disabled, onRun, children }: {
    name: string;
    disabled?: boolean;
    onRun(): void;
    children?: ComponentChildren;
  },
): JSX.Element {
  return (
    <div
      class="choice"
      onKeyDown={({ key, target }) =>
        key === "Enter" && target instanceof HTMLInputElement && onRun()}
    >
      <span>{name}</span>
      <span>{children}</span>
      <button
        type="button"
        aria-label={`Run until ${name.toLowerCase()}`}
        disabled={disabled}
        onClick={onRun}
      >
        <Icon name="run" />Run
      </button>
    </div>
  );
}

/** A run that has `ended` can still go to an earlier time. */
export function RunUntil(
  { scene, disabled, ended }: { scene: Scene; disabled: boolean; ended: boolean },
): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [time, setTime] = useState("");
  const [next, setNext] = useSelection<HandlerFilter>(scene, () => ({}), carryFilter);
  const open = (): void => void (disabled || dialog.current!.showModal());
  const close = (): void => dialog.current!.close();
  const run = (goal: Goal | string): void => {
    // Otherwise the key that chose it would press the button to which the focus returns.
    setTimeout(close);
    send({ type: "until", goal });
  };
  useShortcuts({ u: open });
  return (
    <>
      <button type="button" title="U" disabled={disabled} onClick={open}>Run until…</button>
      <dialog ref={dialog} aria-label="Run until">
        <header>
          <h2>Run until</h2>
          <span class="spacer" />
          <IconButton icon="cross" label="Close" onClick={close} />
        </header>
        <Choice name="A time" onRun={() => run(time)}>
          <input
            autofocus
            aria-label="Time to run to"
            placeholder="2.5s, 300ms, 10m"
            onInput={({ currentTarget }) => setTime(currentTarget.value)}
          />
        </Choice>
        <Choice name="An event" disabled={ended} onRun={() => run({ kind: "event", ...next })}>
          <HandlerChoice
            scene={scene}
            filter={next}
            words={{ node: ["Whose", "Any node"], event: ["Kind", "Any event"] }}
            onChange={setNext}
          />
        </Choice>
        <Choice name="A loss" disabled={ended} onRun={() => run({ kind: "loss" })}>
          <span class="note">A frame is lost, collides or is dropped</span>
        </Choice>
        <p class="note">
          {ended
            ? "The run has ended, so it can only go back to an earlier time."
            : "To run until a variable changes, use its button in a node's Variables tab."}
        </p>
      </dialog>
    </>
  );
}
