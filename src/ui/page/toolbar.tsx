import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { type Phase, type Scene, type Speed, SPEEDS, type Update } from "../wire.ts";
import { cancelJourney, send } from "./connection.ts";
import { count, seconds } from "./format.ts";
import { Icon } from "./icons.tsx";
import { toggleTheme } from "./theme.ts";
import { IconButton, Menu, useShortcuts } from "./widgets.tsx";

const PHASES: Record<Phase, string> = {
  building: "Building",
  broken: "Cannot start",
  paused: "Paused",
  running: "Running",
  finished: "Finished",
  failed: "Error",
  closed: "Closed",
};
const SHORTCUTS = [
  ["Space", "Run or pause"],
  ["Enter", "One event"],
  ["Backspace", "Back one event"],
  ["U", "Run until a time, an event or a loss"],
  ["[ ]", "Slower, faster"],
  ["Shift+R", "Restart with the same seed"],
  ["D S T", "Sequence diagram, statistics, trace"],
  ["/", "Find a node"],
  ["+ - F", "Zoom in, zoom out, fit the map"],
  ["W", "Show or hide radio signals"],
  ["Escape", "Stop following a journey, or close the newest panel"],
  ["?", "This list"],
];

function speedName(speed: Speed): string {
  if (speed === "unlimited") return "Unlimited";
  return speed < 1 ? `1/${1 / speed} ×` : `${speed} ×`;
}

export function Toolbar(
  { update: { title, phase, speed, live, busy }, scene }: { update: Update; scene?: Scene },
): JSX.Element {
  const help = useRef<HTMLDialogElement>(null);
  const running = phase === "running";
  const ended = !running && phase !== "paused";
  const toggle = (): void => void send({ type: running ? "pause" : "run" });
  const step = (): void => void send({ type: "step" });
  const back = (): void => void send({ type: "back" });
  const quit = (): void => void cancelJourney().then(() => send({ type: "quit" }));
  const restart = (): void => void send({ type: "restart" });
  const setSpeed = (index: number): void =>
    void (SPEEDS[index] && send({ type: "speed", speed: SPEEDS[index] }));
  const showHelp = (): void => help.current!.showModal();
  useShortcuts({
    " ": toggle,
    Enter: step,
    Backspace: back,
    R: restart,
    "[": () => setSpeed(SPEEDS.indexOf(speed) - 1),
    "]": () => setSpeed(SPEEDS.indexOf(speed) + 1),
    "?": showHelp,
  });
  const { messagesDelivered: delivered = 0, messagesIncorrect: refused = 0 } = live?.statistics ??
    {};
  return (
    <header class="toolbar">
      <span class="brand">
        <Icon name="logo" />denet
      </span>
      <h1 title={scene ? `${title}, seed ${scene.seed}` : title}>{title}</h1>
      <div class="transport">
        <button type="button" class="primary" title="Space" disabled={ended} onClick={toggle}>
          <Icon name={running ? "pause" : "run"} />
          {running ? "Pause" : "Run"}
        </button>
        <button
          type="button"
          title="Back one event (Backspace)"
          disabled={!live?.statistics.events}
          onClick={back}
        >
          <Icon name="back" />Back
        </button>
        <button type="button" title="One event (Enter)" disabled={ended} onClick={step}>
          <Icon name="step" />Step
        </button>
        <button
          type="button"
          title="With the same seed (Shift+R)"
          disabled={phase === "building"}
          onClick={restart}
        >
          <Icon name="restart" />Restart
        </button>
        <select
          aria-label="Speed"
          title="Speed ([ and ])"
          value={SPEEDS.indexOf(speed)}
          onChange={({ currentTarget }) => setSpeed(Number(currentTarget.value))}
        >
          {SPEEDS.map((each, index) => <option key={each} value={index}>{speedName(each)}</option>)}
        </select>
      </div>
      <span class={`badge phase ${busy ? "running" : phase}`} role="status">
        {busy ? "In a handler" : PHASES[phase]}
        {!ended && !busy && live?.idle && ", idle"}
      </span>
      {live && (
        <span class="reading clock" title="Simulated time">
          <b>{seconds(live.now)}</b> s
        </span>
      )}
      {live && (
        <span class="reading delivered">
          <b>{count(delivered)}</b> delivered{refused > 0 && (
            <>
              , <b class="bad">{count(refused)}</b> refused
            </>
          )}
        </span>
      )}
      <span class="spacer" />
      {live && (
        <Menu icon="save" label="Save">
          <a href="script" download={`${title}.script`}>What I did, as a script</a>
          <a href="topology" download={`${title}.saved`}>The topology, with these settings</a>
          <p class="note">
            Put that file in <b>{scene?.folder}</b> so that it finds its protocols.
          </p>
        </Menu>
      )}
      <span>
        <IconButton icon="theme" label="Light or dark" onClick={toggleTheme} />
        <IconButton icon="help" label="Keyboard shortcuts" shortcut="?" onClick={showHelp} />
        <IconButton icon="quit" label="Quit" onClick={quit} />
      </span>
      <dialog ref={help} aria-label="Keyboard shortcuts" onClick={() => help.current!.close()}>
        <header>
          <h2>Keyboard shortcuts</h2>
          <span class="spacer" />
          <IconButton icon="cross" label="Close" onClick={() => help.current!.close()} />
        </header>
        <dl>
          {SHORTCUTS.map(([keys, meaning]) => (
            <div key={keys}>
              <dt>{keys.split(" ").map((key) => <kbd key={key}>{key}</kbd>)}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </dialog>
    </header>
  );
}
