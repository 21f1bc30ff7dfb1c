/**
 * The live view.
 *
 * @module
 */
import { type JSX, render } from "preact";
import { useRef } from "preact/hooks";
import type { RunUpdate } from "../wire.ts";
import { send, useLiveState } from "./connection.ts";
import { ProblemView } from "./problem.tsx";
import { restoreTheme } from "./theme.ts";
import { TimeBar } from "./time_bar.tsx";
import { Toolbar } from "./toolbar.tsx";
import { Workspace } from "./workspace.tsx";

function App(): JSX.Element {
  const { update, scene, playback, lost, complaint } = useLiveState();
  // The last run stays in place during a rebuild, so that the panels and filters survive it.
  const shown = useRef<RunUpdate | undefined>(undefined);
  const live = shown.current = update?.live ?? shown.current;
  if (!update) return <p class="empty">{lost ? "denet is not answering." : "Connecting…"}</p>;

  const { title, phase, problem, changed, notices, progress, busy, stop, story } = update;
  const gone = lost || phase === "closed";
  const hasRun = update.live !== undefined || progress !== undefined || busy !== undefined;
  const restart = (): void => void send({ type: "restart" });
  document.title = `${title} – denet`;
  return (
    <div class={`app${gone ? " gone" : ""}`}>
      <Toolbar
        update={{ ...update, live: hasRun ? live : undefined, phase: gone ? "closed" : phase }}
        scene={scene}
      />
      {scene && live && <TimeBar {...{ update, scene }} live={hasRun ? live : undefined} />}
      {gone && (
        <p class="banner" role="status">
          denet has {lost ? "stopped answering" : "quit"}. You can close this tab.
        </p>
      )}
      {!gone && changed.length > 0 && (
        <p class="banner" role="status">
          {changed.join(", ")} changed.
          <button type="button" class="primary" onClick={restart}>Rerun</button>
        </p>
      )}
      {(busy ?? stop) && (
        <p class={busy ? "banner" : "banner stop"} role="status">{busy ?? stop!.text}</p>
      )}
      {notices.map((text) => <p key={text} class="banner notice" role="status">{text}</p>)}
      <div class="content">
        {scene && live && (
          <Workspace
            {...{ title, scene, live, playback, stop, story }}
            hasFailed={phase === "failed"}
            problem={hasRun ? problem : undefined}
          />
        )}
        {phase === "building" && <p class="cover empty">Building {title}…</p>}
        {!hasRun && problem && (
          <div class="cover">
            <ProblemView problem={problem}>
              <p class="chips">
                Save the file and it is built again.
                <button type="button" onClick={restart}>Try again</button>
              </p>
            </ProblemView>
          </div>
        )}
      </div>
      {complaint && <p class="toast" role="alert">{complaint}</p>}
    </div>
  );
}

/** Gives the keyboard back to the shortcuts once a control has been worked with the mouse. */
function releaseFocusAfterClicks(): void {
  let byPointer = false;
  addEventListener("pointerdown", () => byPointer = true, true);
  addEventListener("keydown", () => byPointer = false, true);
  const releases = {
    click: "button, a, [role=button]",
    change: "select, [type=range], [type=checkbox]",
  };
  const release = (selector: string): void => {
    const focused = document.activeElement;
    if (!focused?.closest("dialog[open]")) focused?.closest<HTMLElement>(selector)?.blur();
  };
  // What has the focus by now may be the button of a menu that the click has closed.
  for (const [type, selector] of Object.entries(releases)) {
    addEventListener(type, () => byPointer && release(selector));
  }
  // Otherwise Space and Enter would open the dialog again.
  addEventListener("close", () => release("button"), true);
}

restoreTheme();
releaseFocusAfterClicks();
render(<App />, document.body.appendChild(document.createElement("div")));
