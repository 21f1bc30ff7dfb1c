/**
 * Runs a simulation under the live view.
 *
 * @module
 */
import { buildOptionsFor, loadScenario } from "../../engine/scenario/scenario.ts";
import { OutputError } from "../../report/sink.ts";
import { dirname } from "../../support/path.ts";
import { readText } from "../../support/text.ts";
import { findBackdrop } from "../../ui/backdrop.ts";
import type { TimeTravel } from "../../ui/run/travel.ts";
import { ViewServer } from "../../ui/server.ts";
import { type Build, Session, type SessionHost } from "../../ui/session.ts";
import { controlsOf } from "../settings/plan.ts";
import type { ViewSettings } from "../settings/simulation.ts";
import { openBrowser } from "../terminal/browser.ts";
import { onInterrupt } from "../terminal/signals.ts";
import { Terminal } from "../terminal/terminal.ts";
import { listenTo } from "./listener.ts";
import { narrated } from "./narration.ts";
import type { ObservedRun } from "./observer.ts";
import { prepareStory } from "./pause_story.ts";
import { commandForScript, commandToRepeat } from "./replay.ts";
import { isHarmless, optionsToRepeat } from "./second_run.ts";
import { sayUnstarted } from "./unstarted.ts";

const HANDLER_TIMEOUT_MS = 10_000;
/** A tab that has not been heard from for this long has been closed. */
const ABSENCE_MS = 3000;
/** How long a browser may take to start. */
const BROWSER_START_MS = 30_000;
/** The page loads first, and then the compiler is readied for the first edit. */
const WARM_UP_DELAY_MS = 1000;
const CHECK_MS = 100;
/** Time for the tabs to hear that the session has ended. */
const FAREWELL_MS = 200;

/** Passes on to another terminal all but what it has already shown. */
class OnceOnly extends Terminal {
  constructor(readonly real: Terminal, readonly isRepeating: () => boolean) {
    super();
  }

  /** The real one has the build's, and the session's. */
  override get warnings(): string[] {
    return [...this.real.warnings, ...super.warnings];
  }

  override out(content: string | Uint8Array): void {
    if (!this.isRepeating()) this.real.out(content);
  }

  override err(content: string | Uint8Array): void {
    if (!this.isRepeating()) this.real.err(content);
  }

  override flush(): void {
    this.real.flush();
  }
}

function hostOf(settings: ViewSettings, terminal: Terminal): SessionHost {
  const { source, title, fast, go, run, updatePeriod, horizon, quiet, scripts } = settings;
  const options = narrated(settings, terminal);
  /** When the sources began to be read, by `Date.now`. */
  let builtAt = 0;
  const observedOf = ({ scenario, options: run }: TimeTravel): ObservedRun => ({
    settings,
    scenario,
    run,
  });
  return {
    title,
    speed: fast ? "unlimited" : 1,
    go,
    pauseAt: settings.pauseAt,
    options: {
      ...run,
      hasView: true,
      updatePeriod,
      handlerTimeout: HANDLER_TIMEOUT_MS,
      horizon,
      quiet,
    },
    async build(onRead): Promise<Build> {
      terminal.forgetWarnings();
      builtAt = Date.now();
      const scenario = await loadScenario(source, {
        ...options,
        onRead,
        onMissing: onRead,
        inspect: true,
        loops: true,
      });
      setTimeout(() => scenario.programs.warmUp(), WARM_UP_DELAY_MS);
      for (const script of scripts) if ("path" in script) onRead(script.path);
      const folder = "path" in source ? dirname(source.path) : ".";
      const backdrop = findBackdrop(scenario.network.map, buildOptionsFor(folder, options));
      return {
        scenario,
        backdrop,
        controls: controlsOf(settings, scenario.network, options.onWarning),
      };
    },
    listen: (scenario, run, isRepeating) =>
      listenTo({ settings, scenario, run }, new OnceOnly(terminal, isRepeating)),
    onBroken: (error) => sayUnstarted(error, settings, terminal),
    commandFor: ({ run: { scenario, options: run, simulation }, byHand }, failure) =>
      commandToRepeat({ settings, scenario, run }, { simulation, byHand, failure }),
    commandForScript: (end) => commandForScript(settings, end),
    optionsToRepeat(travel): ReturnType<SessionHost["optionsToRepeat"]> {
      const observed = observedOf(travel);
      const ending = { simulation: travel.run.simulation, byHand: travel.byHand };
      if (!isHarmless(observed, ending)) return undefined;
      return (machine) => optionsToRepeat(observed, ending, machine);
    },
    prepareStory: (travel, failure) =>
      prepareStory(observedOf(travel), { simulation: travel.run.simulation, failure }, builtAt),
  };
}

/** Returns the exit status. */
export async function runView(settings: ViewSettings, terminal: Terminal): Promise<number> {
  const { source, port, opensBrowser, timeLimit } = settings;
  // A mistyped name is better told here than on a page.
  if ("path" in source) readText(source.path);
  const server = new ViewServer(port, () => new Session(hostOf(settings, terminal)));
  const { session, address } = server;
  terminal.say(`denet: the live view is at ${address} (Ctrl-C quits)`);

  const began = performance.now();
  let browserExpected = opensBrowser;
  if (browserExpected) {
    openBrowser(address).then((opened) => {
      browserExpected = opened;
      if (!opened) {
        terminal.say("denet: no browser could be started, so open that address yourself");
      }
    });
  }
  // Whatever goes wrong while quitting also comes out of `session.closed`.
  const quit = (reason?: string): void => void session.quit(reason).catch(() => {});
  // As with -W, the first build does not count towards -m.
  let built: number | undefined;
  const timer = setInterval(() => {
    const now = performance.now();
    if (session.phase !== "building") built ??= now;
    const watched = server.lastVisit === undefined
      ? browserExpected && now - began < BROWSER_START_MS
      : now - server.lastVisit < ABSENCE_MS;
    const overdue = timeLimit > 0 && now - (built ?? now) > timeLimit;
    if (!overdue && (watched || session.phase !== "finished")) return;
    clearInterval(timer);
    if (overdue) terminal.warn("cnet: time limit exceeded");
    quit(overdue ? "The real time that -m allows has run out." : undefined);
  }, CHECK_MS);
  // A second Ctrl-C ends the process, in case the first has to wait for a compiler.
  const stopListening = onInterrupt(() => {
    stopListening();
    quit();
  });
  try {
    return await session.closed;
  } catch (error) {
    // The files that can still be written are finished, and the others named.
    if (error instanceof OutputError) {
      await session.travel?.report({ abandoned: true, stoppedBy: error });
    }
    throw error;
  } finally {
    clearInterval(timer);
    stopListening();
    const farewell = new Promise((resolve) => setTimeout(resolve, FAREWELL_MS));
    if (server.lastVisit) await farewell;
    // The command to quit must get its answer, even with no tab open.
    await Promise.race([server.close(), farewell]);
  }
}
