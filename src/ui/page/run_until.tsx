import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { EventName } from "../../core/names.ts";
import type { Goal, Scene } from "../wire.ts";
import { send } from "./connection.ts";
import { seconds } from "./format.ts";
import { Icon } from "./icons.tsx";
import { IconButton, useShortcuts } from "./widgets.tsx";

export function describeGoal(goal: Goal, { nodes, eventNames }: Scene): string {
  if (goal.kind === "time") return `${seconds(goal.time)} s`;
  if (goal.kind === "loss") return "a frame is lost";
  const owner = goal.node === undefined ? "the" : `${nodes[goal.node]?.name}'s`;
  if (goal.kind === "change") return `${owner} ${goal.path} changes`;
  return `${owner} next ${goal.event ? eventNames[goal.event] : "event"}`;
}

function Choice(
  { name, onRun, children }: { name: string; onRun(): void; children?: ComponentChildren },
): JSX.Element {
  return (
    <div
      class="choice"
      onKeyDown={({ key, target }) =>
        key === "Enter" && target instanceof HTMLInputElement && onRun()}
    >
      <span>{name}</span>
      <span>{children}</span>
      <button type="button" aria-label={`Run until ${name.toLowerCase()}`} onClick={onRun}>
        <Icon name="run" />Run
      </button>
    </div>
  );
}

export function RunUntil({ scene, disabled }: { scene: Scene; disabled: boolean }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [time, setTime] = useState("");
  const [next, setNext] = useState<{ node?: number; event?: EventName }>({});
  const names = useMemo(
    () => scene.nodes.map(({ name }, node) => <option key={node} value={node}>{name}</option>),
    [scene],
  );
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
        <Choice name="An event" onRun={() => run({ kind: "event", ...next })}>
          <select
            aria-label="Whose"
            onChange={({ currentTarget: { value } }) =>
              setNext({ ...next, node: value ? Number(value) : undefined })}
          >
            <option value="">Any node</option>
            {names}
          </select>
          <select
            aria-label="Kind"
            onChange={({ currentTarget: { value } }) =>
              setNext({ ...next, event: value as EventName || undefined })}
          >
            <option value="">Any event</option>
            {Object.entries(scene.eventNames).map(([event, name]) => (
              <option key={event} value={event}>{name}</option>
            ))}
          </select>
        </Choice>
        <Choice name="A loss" onRun={() => run({ kind: "loss" })}>
          <span class="note">A frame is lost, collides or is dropped</span>
        </Choice>
        <p class="note">
          To run until a variable changes, use its button in a node's Variables tab.
        </p>
      </dialog>
    </>
  );
}
